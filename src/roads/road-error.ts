import { InputError } from "../model/diagnostics.js";

/** The server or the extract could not give what was asked. The message holds no part of an address but its host. */
export class RoadError extends InputError {
  override name = "RoadError";
}

/** A refusal that a smaller request may get past. */
export class TooBig extends RoadError {
  /** The limit in cells or points, if the server states it. */
  readonly stated?: number;
  /** It was the request's length that was refused, and not the work. */
  readonly tooLong: boolean;

  constructor(message: string, { stated, tooLong = false }: { stated?: number; tooLong?: boolean } = {}) {
    super(message);
    this.stated = stated;
    this.tooLong = tooLong;
  }
}

export class TimedOut extends RoadError {}

/** Some leg of a path has no road. */
export class NoRoute extends RoadError {}

export function faultyReply(server: string, fault: string): RoadError {
  return new RoadError(`The reply from ${server} cannot be used: ${fault}.`);
}
