// How much sooner `--noise` reaches an error than even sampling does, on the example scenes.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { decodeImage } from "../src/index.js";
import { costOf, folderOf, MINIRT, times } from "./measure.js";

interface Run {
  readonly seconds: number;
  /** In levels: the root mean square over the picture, and over the block that 99% of the blocks are better than. */
  readonly errors: readonly [number, number];
}

const [WIDTH, HEIGHT, BLOCK] = [960, 540, 4];
const REFERENCE = ["--noise", "0.3", "-a", "511", "--seed", "9"];

function errorsOf(picture: ArrayLike<number>, reference: ArrayLike<number>): Run["errors"] {
  const blocks = new Float64Array((WIDTH / BLOCK) * (HEIGHT / BLOCK));
  for (let at = 0; at < picture.length; at++) {
    const [x, y] = [(at >> 2) % WIDTH, Math.floor((at >> 2) / WIDTH)];
    const block = Math.floor(y / BLOCK) * (WIDTH / BLOCK) + Math.floor(x / BLOCK);
    blocks[block] += (picture[at] - reference[at]) ** 2 / (3 * BLOCK ** 2);
  }
  const mean = blocks.reduce((sum, square) => sum + square) / blocks.length;
  return [Math.sqrt(mean), Math.sqrt(blocks.sort()[Math.floor(0.99 * blocks.length)])];
}

/** Between the first run that is as clean and the one before, the time follows a power of the error. */
function secondsFor(error: number, measure: 0 | 1, even: readonly Run[]): number {
  const first = even.findIndex(({ errors }, i) => i > 0 && errors[measure] <= error);
  const [rough, fine] = first < 0 ? even.slice(-2) : even.slice(first - 1, first + 1);
  const share = Math.log(error / rough.errors[measure]) / Math.log(fine.errors[measure] / rough.errors[measure]);
  return rough.seconds * (fine.seconds / rough.seconds) ** share;
}

export async function besideEvenSampling(name: string): Promise<void> {
  const folder = folderOf({});
  const command = [...MINIRT, resolve("scenes", name), "-r", `${WIDTH}x${HEIGHT}`, "-o", "out.png"];
  const render = async (words: readonly string[]): Promise<{ seconds: number; data: ArrayLike<number> }> => {
    const { seconds } = costOf([...command, ...words], folder);
    return { seconds, data: (await decodeImage(readFileSync(join(folder, "out.png")))).data };
  };
  const reference = await render(REFERENCE);
  const run = async (...words: string[]): Promise<Run> => {
    const { seconds, data } = await render(words);
    return { seconds, errors: errorsOf(data, reference.data) };
  };
  const adaptive = await run();
  const isAsClean = ({ errors }: Run): boolean => errors.every((error, i) => error <= adaptive.errors[i]);
  const even: Run[] = [];
  for (let samples = 16; samples <= 256 && !(even.length > 1 && even.some(isAsClean)); samples *= 2)
    even.push(await run("--noise", "0", "-a", `${samples - 1}`));
  const [whole, worst] = ([0, 1] as const).map((measure) =>
    times(secondsFor(adaptive.errors[measure], measure, even), adaptive.seconds),
  );
  console.log(`${name}: ${adaptive.seconds.toFixed(2)} s; ${whole} as soon over the whole, ${worst} in the worst 1%`);
}
