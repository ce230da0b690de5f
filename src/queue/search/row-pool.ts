import { keyOf, type Row } from "../../engines/branch-and-cut/model/rows.js";
import { isObject } from "../../formats/json/parse.js";
import { type Check, list, parse, record, text } from "./check.js";
import { rowCheck, type Shapes, shapesOf } from "./shapes.js";

/** The pool is emptied when the rows' text passes this many characters. */
const MOST_TEXT = 50e6;

/**
 * Packs and unpacks the messages of one search. Rows are most of a subproblem, and its relatives have much the same. So a
 * message has each row once and names it by number, and a row that has been seen before is the same object again.
 */
export class RowPool {
  private readonly known = new Map<string, Row>();
  private characters = 0;
  private readonly check: Check<Row>;

  constructor(private readonly stops: number) {
    this.check = rowCheck(stops);
  }

  pack(message: object): string {
    const numbers = new Map<string, number>();
    const numbered = (value: unknown): unknown => {
      if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map(numbered);
      if (!isObject(value)) return value;
      if (!("form" in value))
        return Object.fromEntries(Object.entries(value).map(([field, entry]) => [field, numbered(entry)]));
      const key = keyOf(value as unknown as Row);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key);
    };
    const body = numbered(message);
    return JSON.stringify({ rows: [...numbers.keys()], body });
  }

  unpack<T>(json: unknown, shape: (shapes: Shapes) => Check<T>): T {
    const { rows, body } = record<{ rows: Row[]; body: unknown }>({
      rows: list((key) => this.rowOf(text()(key))),
      body: (body) => body,
    })(parse(json));
    return shape(shapesOf(this.stops, rows))(body);
  }

  private rowOf(key: string): Row {
    let row = this.known.get(key);
    if (row) return row;
    row = this.check(parse(key));
    this.characters += key.length;
    if (this.characters > MOST_TEXT) {
      this.known.clear();
      this.characters = key.length;
    }
    this.known.set(key, row);
    return row;
  }
}
