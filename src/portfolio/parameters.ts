// Every number by which work is shared out, with its reason. "Work" is in seconds of a typical machine, counted and not
// timed, so that a run that ends by itself repeats. A node is a degree row of the LP: a stop, or half of a one-way stop.

/** Choosing between `subsets`, branch and cut, and local search alone. */
export const CHOICE = {
  /** A small search takes about this long on 1-trees. */
  treeStart: 0.002,
  /** With the LP it takes this long, and then this much more for each stop. */
  cutStart: 0.02,
  cutStartPerStop: 2e-6,
  /** Where stops are optional, the first tour takes longer. */
  optionalCutStart: 0.05,
  /** The LP is slow if a long backbone is of no use to it; and past `quickCutStops`, so is finding each pair's gap. */
  slowCutStart: 0.5,
  quickCutStops: 400,
  /** The LP is worth its time up to this many nodes times the square root of the time limit, and always for a few. */
  nodesInASecond: 250,
  fewNodes: 100,
  /** The same under time windows or precedence, whose cuts are dearer. */
  sequencedNodesInASecond: 80,
  /** With up to this many stops, `labels` and local search are over in a moment. */
  tinyStops: 10,
  /** Work that no time limit makes too long. */
  moment: 0.01,
};

export const SUBSETS = {
  /** It is affordable if it should need at most this share of the time limit. */
  affordableShare: 0.7,
  /** It has no tour until it ends, so a run of more than this share of the time limit gets one beforehand. */
  safeShare: 0.1,
  /** Branch and cut has stalled once it has worked for this share of what `subsets` would take. */
  stallShare: 0.3,
};

export const LABELS = {
  /** Its work before local search is loaded, which proves tight problems; and before branch and cut is. */
  beforeSearch: 0.03,
  beforeCuts: 1,
  /** Where some stops have no window, it may be the LP's problem from the start. */
  beforeCutsIfLoose: 0.1,
  /** What it gets for each second of the LP's, while its relaxation has the better bound and while it has not. */
  ahead: 8,
  behind: 1,
  /** `subsets` takes no prizes, so with this few stops `labels` has a first turn of this much work in its place. */
  forPrizes: { stops: 500, free: 14, work: 0.2 },
  /** With this few free stops, it is the last resort where the LP's arithmetic has failed. */
  lastResortFree: 30,
  /**
   * The LP knows of time only through cuts, and can need thousands of subproblems for a dozen stops. So with this few free
   * stops, `labels` takes over after this much work even from a branch and cut that the caller has named.
   */
  rescue: { free: 20, afterWork: 0.3 },
};

/** Large problems under time windows or precedence, on which `labels` may be long in giving anything. */
export const LARGE_SEQUENCED = {
  /** Local search comes first with more stops than these: free ones, and optional ones. */
  free: 250,
  optional: 16,
  /** The share of the time limit for the 1-tree bound, and for a conflict among the tightest stops. */
  boundShare: 0.03,
};

/** Local search ahead of an exact engine and beside it, for upper bounds. */
export const HEURISTIC = {
  /** Fruitless cycles that end ruin and recreate: as the only engine, and ahead of an exact one. */
  patience: { alone: 12, ahead: 2 },
  /**
   * Kicks of Lin–Kernighan for each free stop, ahead of an exact engine. Where the LP is quick and kicks are not, most
   * would be wasted; and a helper thread can do them while the LP starts.
   */
  firstKicks: { usual: 5, hasty: 0.5, oneWay: 1, helped: 1 },
  /**
   * On a day with this many free stops, the first tour is some percent long, and the proof takes seconds. So it goes on for
   * this much work before `labels` does. A larger day's first search is that long by itself.
   */
  headStart: { free: 30, mostFree: 60, work: 0.3 },
  /** It waits until it is owed this much work. */
  leastTurn: 0.01,
  /** With this many nodes a proof is unlikely, and it gets as much work as the LP; with fewer, less, down to a share. */
  evenShareNodes: 1000,
  leastShare: 0.1,
  /** A tour that has stood for long is likely the best. So an even share has halved after this much work by the others. */
  halving: 20,
  /** Under time windows or precedence the share is always even at first, and halves sooner. */
  sequencedHalving: 3,
  /** From this many nodes a proof outlasts the start of a thread, and it gets one of its own during the root. */
  ownThreadNodes: 600,
  /** The most work on a shorter tour of the same finish or duration, and its greatest share of the time limit. */
  ties: { work: 0.3, mostShare: 0.1 },
};

/**
 * The Held–Karp bound ahead of branch and cut. The LP's first bound may be long in coming, and on stops that are nearly
 * in a line a tree is all the proof needed.
 */
export const TREE_BOUND = {
  /** Its work with `evenShareNodes` nodes, and the most that it takes of the time limit. */
  work: 0.3,
  mostShare: 0.1,
  /** Up to this many nodes, the LP has its bound about as soon as a tree would. */
  quickLpNodes: 120,
  /** Below this many it usually does, and the tree waits until the LP has done so much work. */
  slowLpNodes: 300,
  quickLpWork: 0.15,
  /** A helper thread's bound arrives only once the LP is under way, so it is used only with this much work in hand. */
  onHelperWork: 5,
};

/** A ring with rounded coordinates or costs. */
export const RING = {
  /** Covering so many free stops takes about this much work, and each one more multiplies that. */
  covers: { free: 34, work: 2, growth: 1.35 },
  /** The listing may take this many times as long, and is not tried with more free stops than this. */
  overrun: 30,
  mostFree: 55,
  /** A listing that should need less than this comes before all else. Others first get a share of what it should need. */
  quickWork: 0.25,
  stallShare: 0.2,
  /** The most of the time limit for the covers, and for the tours; but each has at least `leastWork`. */
  coversShare: 0.5,
  toursShare: 0.25,
  leastWork: 0.05,
  /** Branch and cut needs about a second for a ring of this many stops, and longer with the cube of their number. */
  stopsInASecond: 300,
  /** The moved points have this share of the time limit, of which the LP's counted work is about the second share. */
  movedShare: 0.5,
  movedCutShare: 0.4,
};

/** Solving on the caller's thread, since starting a worker takes longer than most everyday solves. */
export const INLINE = {
  /** It plans for up to this many stops. */
  planStops: 30_000,
  /** It solves what should take up to this many seconds. */
  seconds: 0.025,
  /** It tries branch and cut on up to this many nodes, of which a backbone's are the dearer; and stops in all. */
  nodes: { cycle: 120, backbone: 40 },
  cutStops: 1000,
  /** It tries a rounded ring of up to this many stops, and this many inside. */
  ring: { stops: 3000, free: 22 },
  /** It gives up once it has been held for this many seconds at a stretch. */
  patience: 0.1,
};

/** The helper threads of branch and cut. */
export const HELPERS = {
  /**
   * They are started once the search has done this much work and has this many subproblems open. Sooner, they take the
   * core on which the leader's code is being compiled, and are too late to help.
   */
  after: { work: 1.2, open: 4 },
  /** They join after this much more work. */
  starting: 0.1,
  /** One takes about this long to build its model: a fixed part, and a part for each column. */
  setup: { fixed: 0.2, perColumn: 6e-7 },
  /** A job is a subtree of about this much work. A helper has the next in hand if `plenty` of subproblems are open. */
  jobWork: 0.04,
  plenty: 2,
  localSearchTurn: { kicks: 600, effort: 0.04 },
  /** With nothing to do, the leader's clock moves on by this much at a time. */
  idleStep: 0.002,
  /** Each thread has a copy of the model; together they have up to this many columns. */
  mostColumns: 3e7,
};
