// `shipments`: paired pickups and deliveries (PDP). Their amounts are part of the load, which capacity.ts reads.

import { inputError, say, show } from "../diagnostics.js";
import { checkFields, invalid, readStop } from "../read-values.js";
import { type Rule, renumberedPairs } from "./rule.js";

export const shipments: Rule<"shipments"> = {
  absent: { shipments: new Int32Array(0) },

  read({ shipments }, { size }) {
    if (shipments == null) return this.absent;
    if (!Array.isArray(shipments))
      throw invalid("shipments", `must be a list of { pickup, delivery, amount }, not ${show(shipments)}`);
    const pairs = Array.from(shipments, (shipment, i) => {
      checkFields(shipment, `shipments[${i}]`, ["pickup", "delivery", "amount"]);
      const [pickup, delivery] = (["pickup", "delivery"] as const).map((end) =>
        readStop(shipment[end], `shipments[${i}].${end}`, size),
      );
      if (pickup !== delivery) return [pickup, delivery];
      const phrase = say`shipments[${i}] has ${{ stop: pickup }} as both its pickup and its delivery`;
      throw inputError("repeated-stop", phrase, { field: "shipments" });
    });
    return { shipments: Int32Array.from(pairs.flat()) };
  },

  isInForce: ({ shipments }) => shipments.length > 0,
  isReversible: () => false,

  *violations({ shipments }, { position }) {
    for (let i = 0; i < shipments.length; i += 2) {
      const [pickup, delivery] = [{ stop: shipments[i] }, { stop: shipments[i + 1] }];
      const [collected, delivered] = [position[pickup.stop], position[delivery.stop]];
      if (delivered >= 0 && !(collected >= 0 && collected < delivered))
        yield {
          code: "broken-shipment",
          at: delivered,
          phrase: say`delivers at ${delivery} what it has not collected at ${pickup}`,
        };
      else if (collected >= 0 && delivered < 0)
        yield {
          code: "broken-shipment",
          at: collected,
          phrase: say`collects at ${pickup} what it never delivers at ${delivery}`,
        };
    }
  },

  renumbered: ({ shipments }, renumbering) => ({ shipments: renumberedPairs(shipments, renumbering) }),
  demand: () => "carries each shipment from its pickup to its delivery",
};
