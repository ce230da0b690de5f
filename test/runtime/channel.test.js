import { Worker } from "node:worker_threads";
import { expect, it } from "vitest";
import { Channel } from "../../src/runtime/channel.ts";

it("carries messages of any length and any letters, whole and in order", async () => {
  const channel = new Channel();
  const messages = [1, 3e5, 2e6, 7].map((count) => ({ text: "é\n𝛑".repeat(count) }));
  const module = new URL("../../dist/runtime/channel.js", import.meta.url).href;
  const script = `const { workerData: { module, memory, messages } } = require("node:worker_threads");
    import(module).then(({ Channel }) => messages.forEach((message) => new Channel(memory).send(message)));`;
  const worker = new Worker(script, { eval: true, workerData: { module, memory: channel.memory, messages } });
  const received = [];
  while (received.length < messages.length) {
    received.push(...channel.receive());
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
  await worker.terminate();
  expect(received.map(({ text }, i) => text === messages[i].text)).toEqual([true, true, true, true]);
});
