/** Why an edit cannot be made, in words for the user. */
export class Refusal extends Error {
  override readonly name: string = "Refusal";
}

/** The edit is valid, but the file would no longer pass `--strict`. The user may insist. */
export class StrictRefusal extends Refusal {}
