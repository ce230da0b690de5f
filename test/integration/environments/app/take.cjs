// steps.cjs is steps.js, turned into CommonJS when the project is set up.
const { stepsOf } = require("./steps.cjs");

exports.take = stepsOf(require("hulltour"), async () => {
  // jsdom has neither, and only files need them.
  globalThis.TextDecoder ??= require("node:util").TextDecoder;
  globalThis.TextEncoder ??= require("node:util").TextEncoder;
  return [require("hulltour/formats"), require("hulltour/roads"), require("hulltour/verify")];
});
