// `node time.mjs TEXT MODULE..` prints a line for each search: each module's best nanoseconds a byte.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [file, ...paths] = process.argv.slice(2);
// The classes of `regex-lite` are ASCII, so only in such a text can all agree.
const text = readFileSync(file).filter((byte) => byte < 0x80);
const modules = await Promise.all(
  paths.map(async (path) => {
    const { exports } = (await WebAssembly.instantiate(readFileSync(path))).instance;
    const address = exports.allocate(text.length);
    new Uint8Array(exports.memory.buffer).set(text, address);
    return (nth) => {
      const search = exports.compile(nth);
      return search && (() => exports.run(search, address, text.length));
    };
  }),
);

for (let nth = 0; modules[0](nth); nth++) {
  const searches = modules.map((compile) => compile(nth));
  const [expected, best] = [searches[0](), searches.map(() => Infinity)];
  for (const begun = Date.now(); Date.now() - begun < 1500; ) {
    searches.forEach((search, module) => {
      const start = process.hrtime.bigint();
      assert.equal(search(), expected);
      best[module] = Math.min(best[module], Number(process.hrtime.bigint() - start) / text.length);
    });
  }
  console.log(best.join(" "));
}
