// usage: [ROUNDS=3] npm run bench -- [section...], with the names in SECTIONS

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { compare } from "../src/image/compare.js";
import { decodeImage, readScene, render } from "../src/index.js";
import { besideEvenSampling } from "./adaptive.js";
import { lampBesideOtherMinirt, sunBesidePovray } from "./caustics.js";
import { besideChromium } from "./chromium.js";
import { type Cost, costOf, FULL_HD, folderOf, isInstalled, MINIRT, minirt, race, spell, times } from "./measure.js";
import { loadingByFormat } from "./models.js";
import { besideCycles, modelBesideBlender } from "./noise.js";
import { type Peer, povray, tachyon } from "./peers.js";
import { beads, CELLAR, type Files, flake, knot, ROOM, statue, street } from "./scenes.js";
import { dice, plate, SOLIDS } from "./solids.js";

/** `mostOff` is the percent of pixels that may differ from POV-Ray's; mirrors of mirrors magnify any rounding. */
async function besidePeers(
  name: string,
  files: Files,
  levels: readonly number[],
  mostOff: number,
  peers: readonly Peer[] = [tachyon, povray],
): Promise<void> {
  const folder = folderOf(files);
  const { world } = await readScene(join(folder, "scene.rt"));
  for (const antialiasing of levels) {
    const settings = { ...FULL_HD, antialiasing };
    const rivals = peers
      .filter((peer) => peer !== povray || antialiasing === 0)
      .map((peer) => peer(world, settings, folder, "peer.png"))
      .filter(([program]) => isInstalled(program));
    const [ours, ...theirs] = race([minirt(settings), ...rivals], folder);
    const beside = theirs.map((cost, i) => `${rivals[i][0]} ${spell(cost)} (${times(cost.seconds, ours.seconds)})`);
    console.log([`${name} -a ${antialiasing}: minirt ${spell(ours)}`, ...beside].join("; "));
  }
  if (!isInstalled("povray")) return console.log(`${name}: not checked, as POV-Ray is not installed`);
  const small = { ...FULL_HD, width: 640, height: 360, antialiasing: 0 };
  race([minirt(small), povray(world, small, folder, "peer.png")], folder, 1);
  const [ours, theirs] = await Promise.all(
    ["scene.png", "peer.png"].map((file) => decodeImage(readFileSync(join(folder, file)))),
  );
  const off = (100 * compare(ours, theirs, 2).differing) / (small.width * small.height);
  console.log(
    `${name}: ${off.toFixed(3)}% of pixels differ from POV-Ray's${off > mostOff ? `, which is WRONG: ${mostOff}% may` : ""}`,
  );
  if (off > mostOff) process.exitCode = 1;
}

/** From the first report of progress to the last, as a long load would drown it in a whole process's time. */
async function tracingSeconds(scene: string): Promise<number> {
  const { world } = await readScene(scene);
  const reports: number[] = [];
  await render(world, { ...FULL_HD, antialiasing: 15, onProgress: () => reports.push(performance.now()) });
  return (reports[reports.length - 1] - reports[0]) / 1000;
}

/** Loading is nearly all that a 2x2 picture costs. */
async function tenTimes(name: string, make: (count: number) => Files, fewest: number = 100_000): Promise<void> {
  const stages = async (count: number): Promise<{ load: Cost; tracing: number }> => {
    const folder = folderOf(make(count));
    const [load] = race([minirt({ width: 2, height: 2 })], folder);
    return { load, tracing: await tracingSeconds(join(folder, "scene.rt")) };
  };
  const [few, many] = [await stages(fewest), await stages(10 * fewest)];
  console.log(
    `${fewest} and ${10 * fewest} ${name}: loading ${spell(few.load)} and ${spell(many.load)}; tracing ${few.tracing.toFixed(2)} and ${many.tracing.toFixed(2)} s (${times(many.tracing, few.tracing)})`,
  );
}

const SECTIONS: Record<string, () => void | Promise<void>> = {
  async peers() {
    await besidePeers("room", { "scene.rt": ROOM }, [3, 0], 0.1);
    await besidePeers("flake", { "scene.rt": flake(4) }, [3], 1);
    await besidePeers("knot", knot(1_000_000), [3], 0.15);
  },
  async cycles() {
    if (!isInstalled("blender")) return console.log("Cycles is left out, as Blender is not installed");
    for (const [name, files] of Object.entries({ cellar: CELLAR, statue: statue(), street: street(16) }))
      await besideCycles(name, files);
  },
  async caustics() {
    if (isInstalled("povray")) await sunBesidePovray();
    else console.log("the sun is left out, as POV-Ray is not installed");
    if (process.env.OTHER_MINIRT) await lampBesideOtherMinirt(resolve(process.env.OTHER_MINIRT));
    else console.log("the lamp is left out, as OTHER_MINIRT names no minirt.cjs to compare with");
  },
  async adaptive() {
    for (const name of ["lights", "shapes", "quadrics", "patterns", "meshes", "materials", "lens", "chess"])
      await besideEvenSampling(`${name}.rt`);
  },
  async models() {
    if (isInstalled("blender")) await modelBesideBlender(70_000);
    await loadingByFormat(1_000_000);
  },
  chromium: () => besideChromium(readdirSync("scenes/models").map((name) => resolve("scenes/models", name))),
  async solids() {
    for (const [name, files] of Object.entries(SOLIDS)) await besidePeers(name, files, [], 0.3);
    await besidePeers("plate", plate(1000), [0], 0.3, [povray]);
    await besidePeers("dice", dice(1000), [0], 0.3, [povray]);
    await tenTimes("holes", plate, 1000);
  },
  async animation() {
    const turning = (frames: number): string[] => minirt({}, "scene.rt", "--turntable", "--frames", `${frames}`);
    const folder = folderOf(knot(1_000_000));
    const [still, load, few, many] = race(
      [minirt({}), minirt({ width: 2, height: 2 }), turning(2), turning(8)],
      folder,
    );
    console.log(
      `knot: a still ${spell(still)}, of which tracing ${(still.seconds - load.seconds).toFixed(2)} s; a further frame ${((many.seconds - few.seconds) / 6).toFixed(2)} s; 2 frames ${spell(few)}, 8 frames ${spell(many)}`,
    );
    if (!isInstalled("povray")) return;
    const room = folderOf({ "scene.rt": ROOM.replace("sp 0,1.2,0 ", "sp 0,1.2,0->2,1.2,0 ") });
    const settings = { ...FULL_HD, width: 640, height: 360, antialiasing: 0 };
    const peer = povray((await readScene(join(room, "scene.rt"))).world, settings, room, "peer.png");
    const pov = join(room, "scene.pov");
    writeFileSync(pov, readFileSync(pov, "utf8").replace("<0,1.2,0>", "<2 * clock,1.2,0>"));
    const [ours, theirs] = race([minirt(settings, "scene.rt", "--frames", "60"), [...peer, "+KFF60"]], room);
    console.log(
      `60 frames of room: minirt ${spell(ours)}; povray ${spell(theirs)} (${times(theirs.seconds, ours.seconds)})`,
    );
  },
  start() {
    const [tiny, empty] = race(
      [minirt({ width: 64, height: 64 }), [process.execPath, "-e", "0"]],
      folderOf({ "scene.rt": ROOM }),
      21,
    );
    console.log(`64x64: ${(1000 * (tiny.seconds - empty.seconds)).toFixed(0)} ms more than an empty Node process`);
  },
  threads() {
    const counts = [...new Set([1, 2, cpus().length])];
    const costs = race(
      counts.map((threads) => minirt({ antialiasing: 63 }, "scene.rt", "-j", `${threads}`)),
      folderOf({ "scene.rt": ROOM }),
    );
    console.log(
      `room -a 63: ${costs.map((cost, i) => `-j ${counts[i]} ${spell(cost)} (${times(costs[0].seconds, cost.seconds)})`).join("; ")}`,
    );
    for (const [name, files] of Object.entries({
      room: { "scene.rt": ROOM },
      flake: { "scene.rt": flake(4) },
      knot: knot(1_000_000),
    })) {
      console.log(
        `${name} without tracing (2x2): ${spell(race([minirt({ width: 2, height: 2 })], folderOf(files))[0])}`,
      );
    }
  },
  async scaling() {
    await tenTimes("spheres", (count) => ({ "scene.rt": beads(count) }));
    await tenTimes("triangles", knot);
    const [small, large] = race(
      [minirt({ antialiasing: 15 }), minirt({ antialiasing: 15, width: 6072, height: 3415 })],
      folderOf({ "scene.rt": ROOM }),
    );
    console.log(`ten times the pixels: ${spell(small)} and ${spell(large)} (${times(large.seconds, small.seconds)})`);
  },
  batch() {
    const scenes = (count: number): Files =>
      Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.rt`, ROOM.replace("C 0,", `C ${i / count},`)]));
    const small = { width: 320, height: 180 };
    const folder = folderOf(scenes(200));
    const [together] = race([minirt(small, ".", "-o", "out")], folder);
    const apart = Object.keys(scenes(200)).reduce((sum, name) => sum + costOf(minirt(small, name), folder).seconds, 0);
    console.log(
      `200 scenes: one command ${spell(together)}; 200 commands ${apart.toFixed(2)} s (${times(apart, together.seconds)})`,
    );
    console.log(`2,000 scenes: one command ${spell(costOf(minirt(small, ".", "-o", "out"), folderOf(scenes(2000))))}`);
  },
  examples() {
    // The pieces are only defined there, for chess.rt to include.
    const names = readdirSync("scenes").filter((name) => /\.(rt|cub)$/.test(name) && name !== "chess-pieces.rt");
    for (const name of names)
      console.log(`${name}: ${spell(race([[...MINIRT, resolve("scenes", name), "-o", "out.png"]], folderOf({}))[0])}`);
  },
  features() {
    for (const line of ["textures.rt", "shapes.rt", "keep.cub", "cornell.rt"]) {
      const [scene, ...words] = line.split(" ");
      console.log(`${line}: ${spell(race([minirt({}, resolve("scenes", scene), ...words)], folderOf({}))[0])}`);
    }
  },
};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`no section "${unknown}"; there are ${Object.keys(SECTIONS).join(", ")}`);
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(SECTIONS)) await SECTIONS[name]();
