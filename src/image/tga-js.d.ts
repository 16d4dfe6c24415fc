// The package has no types of its own.
declare module "tga-js" {
  export default class TgaLoader {
    load(file: Uint8Array): void;
    /** Fills `data` with red, green, blue and alpha, from the top left. */
    getImageData(target: { readonly data: Uint8Array }): void;
  }
}
