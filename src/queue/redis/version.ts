/**
 * The release, and a digest of the source that solves, which the build puts here. Processes work together only if theirs
 * are the same: a subproblem names columns by number, and another build may number them otherwise.
 */
export const VERSION: string = "unbuilt";
