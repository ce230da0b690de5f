/** Every code of a diagnostic. The list only grows, and docs/reference/diagnostics.md says what each one means. */
export type Code = InputCode | ViolationCode | ReasonCode | FileCode | WarningCode | RoadCode | BatchCode;

/** A problem or an option is at fault. */
type InputCode =
  | "invalid-input"
  | "unknown-field"
  | "missing-field"
  | "invalid-value"
  | "unknown-stop"
  | "empty-window"
  | "conflicting-fields"
  | "unsupported"
  | "too-large";

/** A tour breaks a rule. */
type ViolationCode =
  | "empty-tour"
  | "repeated-stop"
  | "missing-stop"
  | "wrong-start"
  | "wrong-end"
  | "impossible-leg"
  | "out-of-order"
  | "wrong-stop-count"
  | "over-budget"
  | "missing-fixed-edge"
  | "broken-precedence"
  | "late"
  | "missed-break"
  | "over-capacity"
  | "broken-shipment"
  | "not-as-done";

/** Why a result has no tour, no proof or no certificate. */
type ReasonCode =
  | "unreachable-stop"
  | "dead-end"
  | "fixed-edge-conflict"
  | "precedence-cycle"
  | "window-conflict"
  | "break-conflict"
  | "capacity-too-small"
  | "no-tour"
  | "stopped"
  | "gap-reached"
  | "out-of-reach"
  | "out-of-memory"
  | "arithmetic-limit"
  | "no-certificate";

/** A file cannot be read or written. */
type FileCode =
  | "unreadable-file"
  | "unsupported-format"
  | "malformed-file"
  | "no-stops"
  | "unclear-columns"
  | "ambiguous-input"
  | "matrix-mismatch";

/** A file is legal but suspect. */
type WarningCode = "suspect-input" | "suspect-position" | "suspect-cost" | "guessed-reading" | "unused-input";

/** A road server or an extract cannot give what was asked. */
type RoadCode = "road-failure" | "road-server-unavailable" | "far-from-road" | "no-road";

/** A batch or a shared search cannot go on. */
type BatchCode = "job-failed" | "redis-failure";
