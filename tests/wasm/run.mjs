// `node run.mjs MODULE` holds the module of lib.rs to the answers of `RegExp`, and prints its table bytes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const kleene = (await WebAssembly.instantiate(readFileSync(process.argv[2]))).instance.exports;
const memory = () => new Uint8Array(kleene.memory.buffer, kleene.text(), 1 << 16);
const write = (text) => new TextEncoder().encodeInto(text, memory()).written;
const digest = (numbers) => numbers.reduce((sum, number) => (Math.imul(sum, 31) + number + 1) | 0, 0);

function patterns(isSearch) {
  const all = [];
  for (let len; (len = kleene.pattern(isSearch, all.length)); ) {
    all.push(new TextDecoder().decode(memory().subarray(0, len)));
  }
  return all;
}

let state = 1956;
const below = (bound) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 12) % bound;
const texts = ["ab", "aabbcc1 ;", "aaabbbccc1 ;éЖ語一"].flatMap((letters) =>
  [...Array(140).keys(), 255, 256, 700, 1500, 9000].map((len) =>
    Array.from({ length: len }, () => letters[below(letters.length)]).join(""),
  ),
);

// For each index into a string, the offset in its UTF-8.
function offsets(text) {
  const all = [0];
  for (const letter of text) all.push(all.at(-1) + Buffer.byteLength(letter));
  return all;
}

function check(name, actual, expected) {
  const answers = new Set();
  // `RegExp` takes quadratic time on some of the longest.
  for (const text of texts.filter((own) => own.length < 2000 || !name.endsWith("$"))) {
    const answer = actual(write(text));
    assert.equal(answer, expected(text, offsets(text)), `${name} on ${text}`);
    answers.add(answer);
  }
  assert(answers.size > 1, `${name} always gives the same`);
}

patterns(true).forEach((pattern, nth) => {
  const spans = (text) => [...text.matchAll(new RegExp(pattern, "dgu"))].flatMap((own) => own.indices.flat());
  check(pattern, (len) => kleene.search(nth, len), (text, at) =>
    digest(spans(text).filter((index) => index !== undefined).map((index) => at[index])));
});
patterns(false).forEach((pattern, nth) => {
  check(pattern, (len) => kleene.matches(nth, len), (text) => +new RegExp(`^(?:${pattern})$`, "u").test(text));
});
check("the lexer", kleene.lex, (text, at) => {
  const tokens = [...text.matchAll(/(cab(?!\p{L}))|(\p{L}+)|(;[^;]*;)|([0-9]+)|( +)|./gu)].filter((own) => !own[5]);
  const rule = (token) => [0, 1, 2, 3].find((nth) => token[nth + 1]) ?? 9;
  return digest(tokens.flatMap((token) => [rule(token), at[token.index + token[0].length]]));
});
console.log(kleene.table_bytes());
