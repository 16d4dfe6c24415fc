/** The table has this many steps in the root of the cosine and in roughness, and each entry this many samples a side. */
export const [STEPS, SAMPLES] = [16, 16];

/** The share of light that leaves a white GGX mirror after one bounce, by the mean over its visible facets. */
function ggxAlbedo(cosine: number, alpha: number): number {
  const sine = Math.sqrt(1 - cosine ** 2);
  const stretch = Math.hypot(alpha * sine, cosine);
  let sum = 0;
  for (let sample = 0; sample < SAMPLES ** 2; sample++) {
    const height = (1 - (sample + 0.5) / SAMPLES ** 2) * (1 + cosine / stretch) - cosine / stretch;
    const [radius, angle] = [Math.sqrt(1 - height ** 2), sample * Math.PI * (3 - Math.sqrt(5))];
    const x = alpha * (radius * Math.cos(angle) + (alpha * sine) / stretch);
    const y = alpha * radius * Math.sin(angle);
    const z = height + cosine / stretch;
    const leaving = (2 * z * (x * sine + z * cosine)) / (x * x + y * y + z * z) - cosine;
    if (leaving > 0) sum += (2 * leaving) / (leaving + Math.sqrt(alpha ** 2 + (1 - alpha ** 2) * leaving ** 2));
  }
  return sum / SAMPLES ** 2;
}

let table: Float32Array | undefined;

export function ggxAlbedoTable(): Float32Array {
  table ??= Float32Array.from({ length: (STEPS + 1) ** 2 }, (_, at) =>
    ggxAlbedo(Math.max(1e-4, ((at % (STEPS + 1)) / STEPS) ** 2), (Math.floor(at / (STEPS + 1)) / STEPS) ** 2),
  );
  return table;
}
