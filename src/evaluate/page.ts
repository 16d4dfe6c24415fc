// An evaluation as one HTML page.
import { type Content, html } from "../report/html.js";
import { card, facts, page, tally, verbatim } from "../report/page.js";
import { pictureRow } from "../report/pictures.js";
import { type Check, countVerdicts, type Evaluation, isAccusation, VERDICTS, verdictOf } from "./check.js";
import { bySection, countsInWords, groupAlike, headline, lastOutput, WORDING } from "./summary.js";

function checkCard(check: Check, likewise: readonly Check[] = []): Content {
  const verdict = verdictOf(check);
  const { title, expected, findings, figures, command, scene } = check;
  const isOpen = isAccusation(verdict) || verdict === "unclear";
  const others = likewise.map((other) => html`<p>${other.title} <code class="faint">${other.command}</code></p>`);
  return card(
    { ...WORDING[verdict], title: likewise.length > 0 ? `${title}, and ${likewise.length} more` : title, isOpen },
    [
      figures && pictureRow(figures),
      facts({ Expected: expected }),
      findings.map(({ happened, cause }) => facts({ Happened: happened, "Usual cause": cause })),
      facts({
        "It printed": verbatim(lastOutput(check).join("\n")),
        Repeat: verbatim(command),
        Scene: scene && html`<details><summary class="faint">Show the file</summary>${verbatim(scene)}</details>`,
        Likewise: others.length > 0 && others,
      }),
    ],
  );
}

/** Every picture has a card of its own. The other checks that passed are folded into one. */
function sectionCards(checks: readonly Check[]): Content {
  return groupAlike(checks).map(([first, ...others]) => {
    const cards = (): Content => [first, ...others].map((check) => checkCard(check));
    if (first.figures || others.length === 0) return cards();
    if (verdictOf(first) !== "passed") return checkCard(first, others);
    return card({ ...WORDING.passed, title: `${1 + others.length} checks`, isOpen: false }, cards());
  });
}

export function evaluationPage({ name, checks, choices }: Evaluation): string {
  const counts = countVerdicts(checks);
  const shown = VERDICTS.filter((verdict) => counts[verdict] > 0 || isAccusation(verdict));
  return page(`Evaluation of ${name}`, [
    html`<p class="faint">minirt's evaluation of <code>${name}</code></p><h1>${headline(checks)}</h1>`,
    tally(
      shown.map((verdict) => ({
        tone: WORDING[verdict].tone,
        count: counts[verdict],
        label: WORDING[verdict].counted,
      })),
    ),
    bySection(checks).map((section) => [
      html`<h2>${section.heading} <small>${countsInWords(section.checks)}</small></h2>`,
      sectionCards(section.checks),
    ]),
    choices.length > 0 &&
      html`<h2>Free choices in your pictures</h2>
<p class="faint">The subject leaves these open, so the expected pictures follow your program in them.</p>
<ul>${choices.map((choice) => html`<li>${choice}</li>`)}</ul>`,
  ]);
}
