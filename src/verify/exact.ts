// Every double is a whole multiple of 2⁻¹⁰⁷⁴. An *exact* amount is a BigInt that counts those.
export const EXACT = 1074;

const view = new DataView(new ArrayBuffer(8));

/** ⌊value · 2^bits⌋, for a finite value. */
export function fixed(value: number, bits: number): bigint {
  view.setFloat64(0, value);
  const exponent = (view.getUint16(0) >> 4) & 0x7ff;
  const digits = (exponent > 0 ? 2 ** 52 : 0) + (view.getUint32(0) & 0xfffff) * 2 ** 32 + view.getUint32(4);
  return BigInt(value < 0 ? -digits : digits) << BigInt(Math.max(exponent, 1) - 1 - EXACT + bits);
}

export const exact = (value: number): bigint => fixed(value, EXACT);

export const sumOf = (values: number[]): bigint => values.reduce((sum, value) => sum + exact(value), 0n);

export const least = (...amounts: bigint[]): bigint => amounts.reduce((a, b) => (a - b < 0n ? a : b));

const lengthOf = (amount: bigint): number => amount.toString(2).length;

/** The `bits` with which an exact amount has so many binary digits. Zero counts as the least amount, so nothing is lost beside it. */
export const bitsFor = (amount: bigint, digits: number): number => digits + EXACT - lengthOf(amount);

/** The least `bits` with which `fixed` rounds nothing off this value. */
export function exactBits(value: number): number {
  const amount = exact(value);
  return amount === 0n ? -Infinity : EXACT + 1 - lengthOf(amount & -amount);
}

/** The double nearest an exact amount that is not negative. */
export function nearest(amount: bigint): number {
  const shift = BigInt(Math.max(0, lengthOf(amount) - 64));
  const top = amount >> shift;
  return Number(top << shift === amount ? top : top | 1n) * 2 ** (Number(shift) - EXACT);
}

/** The greatest exact amount whose nearest double is this one. */
export function roundingTo(value: number): bigint {
  const midway = exact(value) + (1n << BigInt(lengthOf(exact(value)) - 54));
  return nearest(midway) === value ? midway : midway - 1n;
}
