/** Why an edit cannot be made, in words for the user. */
export class Refusal extends Error {
  override readonly name: string = "Refusal";
}
