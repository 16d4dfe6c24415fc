// HTML in which text stays text: whatever goes into the template is escaped, unless a template made it.
import { escapeControls } from "../text/diagnostic.js";

export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Html) return content.markup;
  if (typeof content === "object") return content.map(markupOf).join("");
  return String(content)
    .replace(/[^\n\t]+/g, escapeControls)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(markup: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(markup.map((piece, i) => piece + markupOf(contents[i])).join(""));
}
