// Made by cwebp.
const bytes = (base64) => Buffer.from(base64, "base64");

/** 2x1 of 200,100,50. */
export const LOSSLESS = bytes("UklGRh4AAABXRUJQVlA4TBEAAAAvAQAAAAdQsiJXpv+BiOh/AAA=");
/** 16x16 of 128,128,128; the second has an alpha of 102. */
export const LOSSY = bytes("UklGRiQAAABXRUJQVlA4IBgAAABQAQCdASoQABAAAAAAJaQABHQAAP7D4AA=");
export const LOSSY_WITH_ALPHA = bytes(
  "UklGRkgAAABXRUJQVlA4WAoAAAAQAAAADwAADwAAQUxQSAoAAAABB1CziAhERP8DVlA4IBgAAABQAQCdASoQABAAAAAAJaQABHQAAP7D4AA=",
);
