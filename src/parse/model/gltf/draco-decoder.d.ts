// The package's main file loads its encoder too.
declare module "draco3dgltf/draco_decoder_gltf_nodejs.js" {
  export default function createDecoder(options: object): Promise<{ _malloc(bytes: number): number }>;
}
