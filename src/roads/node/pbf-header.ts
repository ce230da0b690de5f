import { InputError } from "../../model/diagnostics.js";
import { builtIn, reasonOf } from "./built-in.js";

/** In degrees. */
export interface Bounds {
  west: number;
  east: number;
  north: number;
  south: number;
}

/** More than any file's first block takes. */
const HEAD_BYTES = 128 * 1024;

/** The whole numbers and byte strings of a protocol buffer, by field number. Those are all that the header has. */
function fieldsOf(bytes: Buffer): { numbers: number[]; strings: Buffer[] } {
  const fields = { numbers: [] as number[], strings: [] as Buffer[] };
  let at = 0;
  const varint = (): number => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = bytes.readUInt8(at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };
  while (at < bytes.length) {
    const [tag, value] = [varint(), varint()];
    if ((tag & 7) === 2) {
      fields.strings[tag >> 3] = bytes.subarray(at, at + value);
      at += value;
    } else {
      fields.numbers[tag >> 3] = value;
    }
  }
  return fields;
}

/**
 * A file is a length, a BlobHeader (1: type, 3: the Blob's size) and a Blob (1: raw, 3: zlib), over and over. The first
 * Blob is a HeaderBlock, whose field 1 may hold the bounds: left, right, top and bottom, in zigzag nanodegrees.
 */
function boundsOf(head: Buffer): Bounds | null {
  const blobAt = 4 + head.readUInt32BE(0);
  const header = fieldsOf(head.subarray(4, blobAt));
  if (header.strings[1].toString() !== "OSMHeader") throw new Error("no header");
  const { strings: blob } = fieldsOf(head.subarray(blobAt, blobAt + header.numbers[3]));
  const block = blob[3] ? builtIn("zlib").inflateSync(blob[3]) : blob[1];
  const box = block && fieldsOf(block).strings[1];
  if (!box) return null;
  const [, west, east, north, south] = fieldsOf(box).numbers.map((n) => (n % 2 ? -(n + 1) : n) / 2e9);
  return { west, east, north, south };
}

/** Checks that a file is an extract, and gives the bounds that it states. */
export async function readBounds(file: string): Promise<Bounds | null> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of builtIn("fs").createReadStream(file, { end: HEAD_BYTES })) chunks.push(chunk);
  } catch (error) {
    const reason = reasonOf(error);
    throw new InputError(`Cannot read the extract ${file}: ${reason === "ENOENT" ? "there is no such file" : reason}.`);
  }
  try {
    return boundsOf(Buffer.concat(chunks));
  } catch {
    throw new InputError(`${file} is not an OpenStreetMap extract in the .osm.pbf format. Download it again.`);
  }
}
