import jpeg from "jpeg-js";
import { paint } from "./pictures.js";

/** 8x8 pixels of 200,100,50, coded as RGB by cjpeg and as YCCK by ImageMagick. */
export const RGB_CODED = Buffer.from(
  "/9j/7gAOQWRvYmUAZAAAAAAA/9sAQwABAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEB/8AAEQgACAAIA1IRAEcRAEIRAP/EABUAAQEAAAAAAAAAAAAAAAAAAAoI/8QAFBABAAAAAAAAAAAAAAAAAAAAAP/aAAwDUgBHAEIAAD8ASAh8Y9//2Q==",
  "base64",
);
export const YCCK = Buffer.from(
  "/9j/7gAOQWRvYmUAZAAAAAAC/9sAQwABAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEB/9sAQwEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEB/8AAFAgACAAIBAERAAIRAQMRAQQRAP/EABUAAQEAAAAAAAAAAAAAAAAAAAgK/8QAFBABAAAAAAAAAAAAAAAAAAAAAP/EABUBAQEAAAAAAAAAAAAAAAAAAAkK/8QAFBEBAAAAAAAAAAAAAAAAAAAAAP/aAA4EAQACEQMRBAAAPwADmoTrqQH/2Q==",
  "base64",
);

/** Grey blocks of 8x8 pixels, which JPEG keeps exactly. */
export const blocks = (rows) =>
  jpeg.encode(
    paint(8 * rows[0].length, 8 * rows.length, (x, y) => Array(3).fill(rows[y >> 3][x >> 3])),
    100,
  ).data;

export function withOrientation(file, orientation, order = "MM") {
  const number = (size, value) => Buffer.from(value.toString(16).padStart(2 * size, "0"), "hex");
  const fields = [
    [2, 42],
    [4, 8],
    [2, 1],
    [2, 0x112],
    [2, 3],
    [4, 1],
    [2, orientation],
    [6, 0],
  ].map(([size, value]) => (order === "MM" ? number(size, value) : number(size, value).reverse()));
  const exif = Buffer.concat([Buffer.from(`Exif\0\0${order}`), ...fields]);
  return Buffer.concat([file.subarray(0, 2), number(2, 0xffe1), number(2, 2 + exif.length), exif, file.subarray(2)]);
}
