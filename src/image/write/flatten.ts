import { hasTransparency, type Image } from "../image.js";

/** The picture on white, where a caught shadow still shows, for a format with no alpha. */
export function flatten(image: Image): Image {
  if (!hasTransparency(image)) return image;
  const { width, height } = image;
  const data = new Uint8Array(image.data.length).fill(255);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = image.data[at + 3] / 255;
    for (let channel = at; channel < at + 3; channel++)
      data[channel] = Math.round(255 + alpha * (image.data[channel] - 255));
  }
  return { width, height, data };
}
