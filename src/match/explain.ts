// Finds the bugs that explain what a layout leaves wrong: greedily, and then each must prove itself on its own pixels.
import { CAMERA_CONVENTIONS } from "../world/conventions/camera.js";
import { SHADING_CONVENTIONS } from "../world/conventions/shading.js";
import { type ConventionName, inForce } from "../world/conventions/table.js";
import { fitBackground } from "./backdrop.js";
import { Evidence, MIN_STRENGTH } from "./evidence.js";
import { freeFits } from "./free-fit.js";
import {
  NO_LENS,
  otherCameras,
  otherShapes,
  programBugs,
  shapeSwitches,
  solidBugs,
  withMoreBugs,
  withoutBug,
} from "./moves.js";
import type { Replica } from "./replica/replica.js";
import { fitShading, NO_SHADING } from "./shading.js";
import { type Habits, toggled, without } from "./styles.js";
import { type Hypothesis, type Trials, withConventions } from "./trials.js";

const [COARSE, FINE, PROOF] = [1200, 8000, 30_000].map((pixels) => ({ pixels, isPicked: true }));
const [MAX_STEPS, SUSPECTS] = [8, 4];
/** So many of the moves that look best on a few pixels are tried on more. */
const SHORTLIST = 8;
/** A loss that leaves little to explain, and one from which the shading may be quite wrong. */
const [NEAR, FAR] = [0.05, 0.15];
/** What a convention must take off the loss to be believed. A bug counts a little more, and a fitted number far more. */
const COST = 0.0004;
/** A claim needs this share of the picture to be at stake, and this share of that to bear it out. */
const [MIN_AREA, MIN_SUPPORT] = [0.0004, 0.75];

/** A light that is fitted as very faint leaves no pixel plainly wrong, yet it may be missing. */
const ABSENT_LIGHTS = [
  ["ambient-scale", "no-ambient"],
  ["light-scale", "no-diffuse"],
] as const;

interface Scored {
  readonly hypothesis: Hypothesis;
  readonly loss: number;
}

const byLoss = (a: Scored, b: Scored): number => a.loss - b.loss;
const isLayout = (name: ConventionName): boolean => name === "no-shadows" || !(name in SHADING_CONVENTIONS);

export class Explainer {
  private readonly coarse: Evidence;
  private readonly fine: Evidence;
  private readonly proof: Evidence;

  constructor(
    private readonly trials: Trials,
    private readonly replica: Replica,
    private readonly known: Habits = {},
  ) {
    [this.coarse, this.fine, this.proof] = [COARSE, FINE, PROOF].map((scale) => new Evidence(trials, replica, scale));
  }

  /** The best reading near a layout, with its shading and its bugs. */
  async run(layout: Hypothesis): Promise<Hypothesis> {
    let best = await this.settled(layout);
    // Rough shading knows no styles, and may have taken one for a bug.
    if (best.hypothesis.bugs?.length && this.isAmiss(best.hypothesis))
      [best] = [best, this.scored(this.fine, await this.shaded(layout))].sort(byLoss);
    // A large fault misleads the search for a layout, which then bends the camera and the shapes to it.
    const bent = [...shapeSwitches(this.trials.written), "look-at-point", "reversed-camera", "no-shadows"] as const;
    const plain = withConventions(layout, { ...NO_LENS, ...without(bent), ...this.known });
    if (this.isAmiss(best.hypothesis) && this.layoutKey(plain) !== this.layoutKey(layout))
      [best] = [best, await this.settled(plain)].sort(byLoss);
    if (this.isAmiss(best.hypothesis)) {
      const { hypothesis } = best;
      const fits = freeFits({ coarse: this.coarse, fine: this.fine }, this.replica, hypothesis).map((each) =>
        this.scored(this.fine, each),
      );
      const [fitted] = fits.sort(byLoss);
      if (fitted && fitted.loss < Math.min(NEAR, 0.7 * best.loss)) best = fitted;
    }
    for (const [strength, kind] of ABSENT_LIGHTS) {
      if ((best.hypothesis.conventions[strength] ?? 1) > 2 * MIN_STRENGTH) continue;
      const dark = withMoreBugs(withConventions(best.hypothesis, without([strength])), [{ kind, form: 0 }]);
      [best] = [best, this.scored(this.fine, await this.shaded(dark))].sort(byLoss);
    }
    const proven = this.proven(best.hypothesis);
    return proven === best.hypothesis ? proven : this.shaded(proven);
  }

  private async settled(start: Hypothesis): Promise<Scored> {
    const lit = withConventions(start, await fitBackground(this.trials, start));
    const [rough] = [undefined, 2.2]
      .map((gamma) => withConventions(lit, { gamma }))
      .map((each) => this.scored(this.fine, withConventions(each, { ...NO_SHADING, ...this.fine.roughShading(each) })))
      .concat(this.scored(this.fine, lit))
      .sort(byLoss);
    let hypothesis = await this.shaded(this.descend(rough.hypothesis, true));
    const next = this.descend(hypothesis, false);
    if (next !== hypothesis) hypothesis = await this.shaded(next);
    const shifted = withConventions(hypothesis, toggled(hypothesis.conventions, "pixel-corners"));
    return [hypothesis, shifted].map((each) => this.scored(this.fine, each)).sort(byLoss)[0];
  }

  /** A fitted zoom may stand in for a bug that says more. */
  private isAmiss(hypothesis: Hypothesis): boolean {
    return hypothesis.conventions.zoom !== this.known.zoom || this.fine.wrongShare(hypothesis) >= MIN_AREA;
  }

  private async shaded(hypothesis: Hypothesis): Promise<Hypothesis> {
    const unshaded = withConventions(hypothesis, { ...NO_SHADING, ...(await fitBackground(this.trials, hypothesis)) });
    return withConventions(unshaded, await fitShading(this.trials, unshaded, this.known));
  }

  private layoutKey({ conventions, bugs = [] }: Hypothesis): string {
    return JSON.stringify([inForce(conventions).filter(([name]) => isLayout(name)), bugs]);
  }

  private scored(evidence: Evidence, hypothesis: Hypothesis): Scored {
    const { conventions, bugs = [] } = hypothesis;
    const names = new Set([...inForce(conventions), ...inForce(this.known)].map(([name]) => name));
    const news = [...names].filter(
      (name) => isLayout(name) && name !== "roll" && conventions[name] !== this.known[name],
    );
    const hasNumber = news.includes("zoom") && ![undefined, 0.5, 2].includes(conventions.zoom);
    const kinds = new Set(bugs.map(({ kind }) => kind)).size;
    const count = news.length + (conventions.roll ? 0.5 : 0) + 1.2 * kinds + 0.1 * bugs.length + (hasNumber ? 4 : 0);
    return { hypothesis, loss: evidence.loss(hypothesis) + COST * count };
  }

  /** Takes the best move until none helps. While the shading is rough, each move may bring its own. */
  private descend(start: Hypothesis, isRough: boolean): Hypothesis {
    const tried = (evidence: Evidence, hypothesis: Hypothesis): Scored => {
      const kept = this.scored(evidence, hypothesis);
      if (!isRough || best.loss < FAR) return kept;
      const shading = { ...NO_SHADING, ...evidence.roughShading(hypothesis) };
      return [kept, this.scored(evidence, withConventions(hypothesis, shading))].sort(byLoss)[0];
    };
    let best = this.scored(this.fine, start);
    for (let step = 0; step < MAX_STEPS; step++) {
      if (!this.isAmiss(best.hypothesis) || (isRough && best.loss < NEAR)) break;
      const [next] = this.moves(best.hypothesis)
        .map((move) => tried(this.coarse, move))
        .sort(byLoss)
        .slice(0, SHORTLIST)
        .map(({ hypothesis }) => tried(this.fine, hypothesis))
        .sort(byLoss);
      if (!next || next.loss > best.loss - (isRough ? 0.01 * best.loss : 0) - 1e-9) break;
      best = next;
    }
    return best.hypothesis;
  }

  /** Those that draw something else, each once. */
  private moves(from: Hypothesis): Hypothesis[] {
    const { trials, replica } = this;
    const moves = [
      ...(from.bugs ?? []).map((bug) => withoutBug(from, bug)),
      withConventions(from, toggled(from.conventions, "no-shadows")),
      ...otherShapes(trials.written, from),
      ...otherCameras(trials, from),
      ...programBugs(from, (hypothesis) => replica.program(hypothesis)),
      ...solidBugs(trials.written, from, replica.program(from), this.fine.suspects(from, SUSPECTS)),
    ];
    const seen = new Set([this.layoutKey(from)]);
    return moves.filter((move) => {
      const key = this.layoutKey(move);
      return !seen.has(key) && seen.add(key);
    });
  }

  /** Without each claim that its own pixels do not bear out. What that leaves wrong stays unexplained. */
  private proven(start: Hypothesis): Hypothesis {
    let claim = start;
    const test = (rival: Hypothesis): void => {
      const { area, support } = this.proof.dispute(claim, rival);
      if (area < MIN_AREA || support < MIN_SUPPORT) claim = rival;
    };
    for (const bug of start.bugs ?? []) test(withoutBug(claim, bug));
    for (const [name] of inForce(start.conventions))
      if (isLayout(name) && !(name in CAMERA_CONVENTIONS) && !this.known[name])
        test(withConventions(claim, without([name])));
    return claim;
  }
}
