const ppm = (color) => `P3 1 1 255 ${color}`;

export const MAP_IMAGES = {
  "n.ppm": ppm("250 0 0"),
  "s.ppm": ppm("0 250 0"),
  "w.ppm": ppm("0 0 250"),
  "e.ppm": ppm("250 250 0"),
  "a.ppm": ppm("250 0 250"),
  "b.ppm": ppm("0 250 250"),
};

export const MAP_SETTINGS = "NO n.ppm\nSO s.ppm\nWE w.ppm\nEA e.ppm\nF 10,20,30\nC 40, 50 ,60\n";
