// `npm run test:quick` is for every edit. It has a tenth of the runs of each property, no browser and no public data. It
// also leaves out each test that is given `SLOW`, and each file with a line that begins "// Slow: " and says why.
export const isQuick = process.env.TIER === "quick";

/** How many runs a property gets in this tier. */
export const runs = (count) => (isQuick ? Math.ceil(count / 10) : count);

/** The options of a test that takes a second or more, or that counts on all its runs. */
export const SLOW = { skip: isQuick };
