import { hasTransparency, type Image } from "../image.js";

/** The picture over a colour of these levels. A format with no alpha gets white, where a caught shadow still shows. */
export function flatten(image: Image, under: readonly number[] = [255, 255, 255]): Image {
  if (!hasTransparency(image)) return image;
  const { width, height } = image;
  const data = new Uint8Array(image.data);
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] === 255) continue;
    const alpha = data[at + 3] / 255;
    data[at + 3] = 255;
    for (let channel = 0; channel < 3; channel++)
      data[at + channel] = Math.round(under[channel] + alpha * (data[at + channel] - under[channel]));
  }
  return { width, height, data };
}
