// A photographer's studio as a panorama: soft boxes on a grey dome, over a pale floor.
import type { Image } from "../image/image.js";

const [WIDTH, HEIGHT] = [192, 96];

/** In degrees: its middle, from behind the camera and above the horizon, and half its width and height. */
const SOFT_BOXES = [
  { azimuth: -48, elevation: 36, across: 24, up: 20, light: 2.1 },
  { azimuth: 68, elevation: 16, across: 11, up: 26, light: 1.3 },
  { azimuth: 170, elevation: 42, across: 42, up: 11, light: 1.3 },
  { azimuth: -120, elevation: 14, across: 7, up: 20, light: 0.9 },
];

function smoothstep(from: number, to: number, value: number): number {
  const share = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return share * share * (3 - 2 * share);
}

function lightFrom(azimuth: number, elevation: number): number {
  const dome =
    0.1 +
    0.3 * smoothstep(5, 75, elevation) +
    0.5 * smoothstep(100, 170, Math.abs(azimuth)) * smoothstep(35, 5, elevation);
  const floor = 0.42 + 0.3 * smoothstep(60, 160, Math.abs(azimuth));
  return SOFT_BOXES.reduce(
    (sum, box) => {
      const aside = Math.abs(((azimuth - box.azimuth + 540) % 360) - 180);
      return (
        sum +
        box.light *
          smoothstep(box.across + 5, box.across - 5, aside) *
          smoothstep(box.up + 5, box.up - 5, Math.abs(elevation - box.elevation))
      );
    },
    floor + (dome - floor) * smoothstep(-14, 4, elevation),
  );
}

let painted: Image | undefined;

export function studioPanorama(): Image {
  if (painted) return painted;
  const data = new Uint8Array(4 * WIDTH * HEIGHT);
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    const around = (360 * ((pixel % WIDTH) + 0.5)) / WIDTH;
    const light = lightFrom(
      around < 180 ? -around : 360 - around,
      90 - (180 * (Math.floor(pixel / WIDTH) + 0.5)) / HEIGHT,
    );
    const exponent = Math.floor(Math.log2(light)) + 1;
    data.fill(light * 2 ** (8 - exponent), 4 * pixel, 4 * pixel + 3)[4 * pixel + 3] = 128 + exponent;
  }
  painted = { width: WIDTH, height: HEIGHT, data, isRadiance: true };
  return painted;
}
