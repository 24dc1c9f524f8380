/** The spectrum of a year of hourly temperatures in Seattle: `deno task demo`. */

import { amplitude, explain, rfft, rfftfreq } from "@kron/fft";
import { realDft, realMixedRadix } from "@kron/fft/plan";
import weather from "./seattle_hourly_temperature.json" with { type: "json" };

const { samples, hoursPerSample, unit, source } = weather;
const n = samples.length;
const plan = realMixedRadix([19, 461]);
const amplitudes = amplitude(rfft(samples, { plan }));
const frequencies = rfftfreq(n, hoursPerSample);

function period(bin: number): string {
  const hours = 1 / frequencies[bin];
  if (bin === 1) return "a year";
  return hours > 48 ? `${(hours / 24).toFixed(1)} days` : `${hours.toFixed(1)} h`;
}

/** The largest amplitude in each column, on logarithmic axes. */
function chart(columns: number, decades: readonly number[]): string[] {
  const ROWS_IN_DECADE = 3;
  const BLOCKS = " ▁▂▃▄▅▆▇█";
  const columnOf = (bin: number): number =>
    Math.floor(columns * Math.log(bin) / Math.log(amplitudes.length));
  const peaks = new Float64Array(columns);
  amplitudes.forEach((value, bin) => {
    if (bin > 0) peaks[columnOf(bin)] = Math.max(peaks[columnOf(bin)], value);
  });
  const rows = decades.flatMap((top) =>
    Array.from({ length: ROWS_IN_DECADE }, (_, row) => {
      const bars = [...peaks].map((peak) => {
        const filled = ROWS_IN_DECADE * Math.log10(peak / top) + row + 1;
        return BLOCKS[Math.round(8 * Math.min(Math.max(filled, 0), 1))];
      });
      return `${row ? "" : `${top} ${unit}`}`.padStart(9) + ` │${bars.join("")}`;
    })
  );
  const marks = { year: n, month: 730, week: 168, day: 24, "12 h": 12, "3 h": 3 };
  const axis = Object.entries(marks).reduce(
    (line, [name, hours]) => line.padEnd(columnOf(n / hours)) + name,
    "",
  );
  return [...rows, `${" ".repeat(10)}└${"─".repeat(columns)}`, " ".repeat(11) + axis];
}

const isPeak = (bin: number): boolean =>
  bin === 1 || (amplitudes[bin] > amplitudes[bin - 1] && amplitudes[bin] > amplitudes[bin + 1]);
const strongest = [...amplitudes.keys()].slice(1).filter(isPeak)
  .sort((a, b) => amplitudes[b] - amplitudes[a]).slice(0, 5);

console.log(`${n} hourly temperatures, with a mean of ${amplitudes[0].toFixed(2)} ${unit}`);
console.log(`Source: ${source}\n`);
console.log(chart(68, [10, 1, 0.1, 0.01]).join("\n"));
console.log("\nStrongest periods");
for (const bin of strongest) {
  console.log(`${period(bin).padStart(12)}  ${amplitudes[bin].toFixed(2)} ${unit}`);
}
console.log(`\nPlan: ${realDft(n, "fftpack")} = ${plan}\n${explain(plan)}`);
