import assert from "node:assert/strict";
import { inspect } from "node:util";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses } from "../support/helpers.ts";
import { exactDft, noise } from "../support/oracle.ts";

const { compose, dft: W, identity: I, kron } = P;

Deno.test("a plan prints as its formula in Deno, Node and Jupyter", () => {
  const plan = P.cooleyTukey(3, 4), formula = "(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)";
  assert.deepEqual([Deno.inspect(plan), inspect(plan), `${plan}`], [formula, formula, formula]);
  assert.deepEqual(plan[Symbol.for("Jupyter.display")](), {
    "text/plain": formula,
    "text/latex": "$$(W_{4} \\otimes I_{3}) P^{3}_{4} D^{3}_{4} (W_{3} \\otimes I_{4})$$",
  });
});

Deno.test("each operator has its sign, and brackets stand where they are needed", () => {
  const cases = [
    [P.inverse(W(4)), "0.25 · W̄₄"],
    [kron(compose(P.stride(2, 3), P.twiddle(2, 3)), I(2)), "P²₃ D²₃ ⊗ I₂"],
    [kron(P.directSum(I(1), W(2)), P.bitReversal(4)), "(I₁ ⊕ W₂) ⊗ B₄"],
    [
      P.scale([1, -1], compose(P.diagonal([0.5, [0, -1]]), P.permutation([1, 0]))),
      "(1-i) · diag(0.5, -i) perm(1, 0)",
    ],
    [P.primeFactor([3, 4]), "C₃,₄ᵀ (W₃ ⊗ W₄) G₃,₄"],
    [P.inverse(P.realDft(6)), "F₆[half]⁻¹"],
    [P.realMixedRadix([2, 3]), "R³₂[fftpack] (R²₁[fftpack] ⊗ I₃)"],
    [P.rader(5), "Q′₅ (I₁ ⊕ W̄₄) (E₂ ⊕ Λ₃) (I₁ ⊕ W₄) Q₅"],
    [P.bluestein(3), "Z₃ I₃,₈ W̄₈ Λ₈ W₈ I₈,₃ Z₃"],
  ];
  for (const [plan, formula] of cases) assert.equal(P.show(plan), formula);
});

Deno.test("a long formula is shortened, with its brackets closed", () => {
  let doubled = W(2);
  for (let level = 0; level < 200; level++) doubled = compose(doubled, doubled);
  for (const plan of [P.splitRadix(2 ** 24), P.radix2(2 ** 24), doubled, P.diagonal(noise(999))]) {
    for (const [text, longest] of [[P.show(plan), 600], [P.toLatex(plan), 1200]]) {
      assert.ok(text.length < longest, text);
      assert.match(text, /…|×|\\ldots|\\times/);
      assert.equal(text.split(/[({]/).length, text.split(/[)}]/).length);
    }
  }
  assert.doesNotMatch(P.show(P.splitRadix(64), { maxOperators: 1000 }), /…|×/);
});

Deno.test("cost counts what the term does, with trivial twiddles free", () => {
  const total = (plan) => P.cost(plan).additions + P.cost(plan).multiplications;
  for (let bits = 1; bits <= 24; bits++) {
    assert.equal(total(P.splitRadix(2 ** bits)), (4 * bits - 6) * 2 ** bits + 8);
  }
  const known = {
    2: [4, 0],
    3: [12, 4],
    4: [16, 0],
    5: [32, 16],
    6: [36, 8],
    8: [52, 4],
    16: [144, 24],
  };
  for (const [n, counts] of Object.entries(known)) {
    assert.deepEqual(Object.values(P.cost(W(+n))), counts);
  }
  assert.equal(total(P.radix2(1024)), 5 * 1024 * 10 - 10 * 1024 + 16);
  assert.deepEqual(P.cost(P.diagonal([1, [0, -1], 2, [3, 3], [1, 2]])), {
    additions: 4,
    multiplications: 8,
  });
  assert.deepEqual(P.cost(P.twiddle(4, 4)), { additions: 16, multiplications: 24 });
});

Deno.test("trace ends at the transform, and refuses an input that does not fit", () => {
  const steps = P.trace(P.splitRadix(16), noise(32));
  assertClose(steps.at(-1).vector, exactDft(noise(32)).high);
  assert.ok(P.equivalent(compose(...steps.map(({ factor }) => factor).reverse()), W(16)));
  assertRefuses(() => P.trace(W(4), [1, 2, 3, 4]), "size-mismatch", /interleaved/);
});

Deno.test("toMatrix refuses a plan that does not commute with i", () => {
  assertRefuses(() => P.toMatrix(compose(P.realDft(4), P.inverse(P.realDft(4)))), "field-mismatch");
});

Deno.test("toSvg draws a line for each entry of each factor", () => {
  const svg = P.toSvg(P.cooleyTukey(2, 4));
  assert.equal(svg.match(/M\d+ \d+l/g).length, 16 + 8 + 8 + 32);
  assert.match(svg, />ω³₈</);
  for (
    const plan of [
      P.splitRadix(32),
      P.rader(7),
      P.bluestein(5),
      P.realRadix2(8),
      P.realDft(6),
      I(1),
    ]
  ) {
    assert.doesNotMatch(P.toSvg(plan), /NaN|undefined|Infinity/);
  }
});

Deno.test("a caller's text stays text in toSvg, and none reaches toLatex", () => {
  const svg = P.toSvg(W(2), { title: `</title><script>&"'\0\ud800` });
  assert.match(svg, /<title>&#60;\/title&#62;&#60;script&#62;&#38;&#34;&#39;<\/title>/);
  const text = "\\input{x}";
  assertRefuses(() => P.diagonal([text]), "invalid-argument");
  assertRefuses(() => P.realDft(4, text), "invalid-option");
  for (const draw of [P.toLatex, P.toSvg]) {
    assertRefuses(() => draw({ ...W(2), rows: text }), "invalid-plan");
  }
});

Deno.test("the labels of a diagram are exact, or say that they are not", () => {
  const svg = P.toSvg(P.diagonal([1 / 8, -2 / 3, 0.35, Math.SQRT1_2, [2, -0.5], Math.PI]));
  for (const label of ["1/8", "-2/3", "0.35", "1/√2", "2-(1/2)i", "≈3.142"]) {
    assert.ok(svg.includes(`>${label}<`), label);
  }
});
