export const LIMITS = {
  elements: 2_000_000,
  lights: 4096,
  triangles: 10_000_000,
  vertices: 30_000_000,
  cells: 32_000_000,
  /** Each is two triangles. */
  "wall faces": 5_000_000,
} as const;

export const LARGEST_NUMBER = 1e12;

export function beyondLimit(what: keyof typeof LIMITS): string {
  return `the scene has more ${what} than the limit of ${String(LIMITS[what]).replace(/\B(?=(\d{3})+$)/g, ",")}`;
}
