// `npm run test:quick` is for every edit. It has a tenth of the runs of each property, no browser, no public data, and
// none of the tests that are marked slow.
export const isQuick = process.env.TIER === "quick";

/** How many runs a property gets in this tier. */
export const runs = (count) => (isQuick ? Math.ceil(count / 10) : count);
