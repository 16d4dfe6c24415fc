// A teapot, a stool and a goblet as GLB files.
import { type Accessor, Document, type Material, NodeIO } from "@gltf-transform/core";
import {
  KHRMaterialsClearcoat,
  KHRMaterialsSheen,
  KHRMaterialsTransmission,
  KHRMaterialsVolume,
  KHRONOS_EXTENSIONS,
} from "@gltf-transform/extensions";
import { type Tuple, vector } from "../../src/math/tuple.js";
import { aroundY, grid, lathe, type Surface, spline, tube, turned } from "./surfaces.js";

type Part = readonly [Material, readonly Surface[]];

function glb(document: Document, parts: readonly Part[]): Promise<Uint8Array> {
  const buffer = document.createBuffer();
  const vectors = (tuples: readonly Tuple[]): Accessor =>
    document
      .createAccessor("", buffer)
      .setType("VEC3")
      .setArray(Float32Array.from(tuples.flatMap(({ x, y, z }) => [x, y, z])));
  const mesh = document.createMesh();
  for (const [material, surfaces] of parts) {
    for (const { positions, normals, indices } of surfaces) {
      const primitive = document
        .createPrimitive()
        .setAttribute("POSITION", vectors(positions))
        .setAttribute("NORMAL", vectors(normals))
        .setIndices(document.createAccessor("", buffer).setArray(Uint16Array.from(indices)));
      mesh.addPrimitive(primitive.setMaterial(material));
    }
  }
  document.getRoot().setDefaultScene(document.createScene().addChild(document.createNode().setMesh(mesh)));
  return new NodeIO().registerExtensions(KHRONOS_EXTENSIONS).writeBinary(document);
}

function dielectric(document: Document, name: string, color: [number, number, number], roughness: number): Material {
  return document
    .createMaterial(name)
    .setBaseColorFactor([...color, 1])
    .setMetallicFactor(0)
    .setRoughnessFactor(roughness);
}

function brass(document: Document): Material {
  return document.createMaterial("brass").setBaseColorFactor([0.95, 0.68, 0.3, 1]).setRoughnessFactor(0.22);
}

/** Fluted and glazed, with a brass foot, rim and knob. */
export function teapot(): Promise<Uint8Array> {
  const document = new Document();
  const coat = document
    .createExtension(KHRMaterialsClearcoat)
    .createClearcoat()
    .setClearcoatFactor(1)
    .setClearcoatRoughnessFactor(0.03);
  const glaze = dielectric(document, "glaze", [0.01, 0.2, 0.24], 0.35).setExtension(coat.extensionName, coat);
  const belly = spline(0.5, 0.06, 0.85, 0.16, 1.08, 0.6, 0.95, 1.08, 0.62, 1.28, 0.48, 1.3);
  const body = grid(144, 32, (angle, t) => {
    const flute = 0.02 * Math.sin(Math.PI * t) * Math.cos(12 * (angle + 0.45 * t));
    return aroundY(belly(t).x + flute, belly(t).y, angle);
  });
  const lid = lathe(48, 10, spline(0.49, 1.31, 0.44, 1.42, 0.2, 1.5, 0, 1.5));
  const spoutPath = spline(0.75, 0.48, 1.25, 0.5, 1.38, 0.85, 1.44, 1.18, 1.68, 1.34);
  const [outside, lip] = [
    [0.27, 0, 0.2, 0.2, 0.14, 0.4, 0.105, 0.6, 0.085, 0.8],
    [0.08, 0.98, 0.08, 1, 0.06, 1, 0.06, 0.98, 0.05, 0.7],
  ];
  const spout = tube(20, 45, spoutPath, spline(...outside, ...lip));
  const handle = tube(
    16,
    36,
    spline(-0.75, 1.02, -1.15, 1.28, -1.65, 1.2, -1.66, 0.66, -1.25, 0.38, -0.8, 0.34),
    spline(0.085, 0, 0.055, 1),
  );
  const foot = lathe(48, 10, spline(0, 0, 0.56, 0, 0.62, 0, 0.62, 0.06, 0.54, 0.1));
  const rim = lathe(48, 8, spline(0.53, 1.27, 0.56, 1.32, 0.51, 1.36, 0.46, 1.33));
  const knob = lathe(24, 18, spline(0.13, 1.48, 0.04, 1.52, 0.04, 1.58, 0.15, 1.63, 0.12, 1.76, 0, 1.76));
  return glb(document, [
    [glaze, [body, lid, spout, handle]],
    [brass(document), [foot, rim, knob]],
  ]);
}

/** A buttoned velvet cushion on four brass legs. */
export function stool(): Promise<Uint8Array> {
  const document = new Document();
  const sheen = document
    .createExtension(KHRMaterialsSheen)
    .createSheen()
    .setSheenColorFactor([1, 0.3, 0.42])
    .setSheenRoughnessFactor(0.45);
  const velvet = dielectric(document, "velvet", [0.17, 0.004, 0.035], 0.9).setExtension(sheen.extensionName, sheen);
  const stuffing = spline(0.8, 1.08, 1, 1.1, 1.08, 1.36, 0.98, 1.66, 0.55, 1.74, 0.18, 1.66, 0, 1.54);
  const cushion = grid(168, 30, (angle, t) => {
    const { x, y } = stuffing(t);
    const pleat = 0.11 * Math.min(1, 6 * t) * (Math.hypot(Math.sin(7 * angle), 0.12) - 1);
    return aroundY(x * (1 + pleat * Math.min(1, 2 * (1 - t))), y + pleat * t * Math.min(1, 2 * x), angle);
  });
  const button = lathe(24, 8, spline(0.1, 1.56, 0.14, 1.62, 0.09, 1.67, 0, 1.67));
  const band = lathe(64, 14, spline(0, 1, 0.86, 1, 0.92, 1, 0.92, 1.02, 0.92, 1.1, 0.92, 1.12, 0.8, 1.12));
  const leg = tube(16, 16, spline(0.92, 0, 0.66, 1.02), spline(0, 0, 0.04, 0, 0.03, 0.04, 0.045, 0.5, 0.06, 1));
  const ring = lathe(64, 10, (t) =>
    vector(0.825 + 0.022 * Math.cos(2 * Math.PI * t), 0.39 + 0.022 * Math.sin(2 * Math.PI * t), 0),
  );
  const legs = [0.5, 1.5, 2.5, 3.5].map((quarter) => turned(leg, (quarter * Math.PI) / 2));
  return glb(document, [
    [velvet, [cushion]],
    [brass(document), [button, band, ring, ...legs]],
  ]);
}

/** Solid glass, which is bluer where it is thicker. */
export function goblet(): Promise<Uint8Array> {
  const document = new Document();
  const transmission = document.createExtension(KHRMaterialsTransmission).createTransmission().setTransmissionFactor(1);
  const volume = document
    .createExtension(KHRMaterialsVolume)
    .createVolume()
    .setThicknessFactor(0.1)
    .setAttenuationColor([0.25, 0.55, 0.95])
    .setAttenuationDistance(0.3);
  const glass = dielectric(document, "glass", [1, 1, 1], 0)
    .setExtension(transmission.extensionName, transmission)
    .setExtension(volume.extensionName, volume);
  const foot = [0, 0.02, 0.45, 0, 0.56, 0, 0.55, 0.05, 0.2, 0.08];
  const stem = [0.06, 0.22, 0.06, 0.4, 0.19, 0.52, 0.06, 0.64, 0.07, 0.78];
  const outside = [0.42, 0.88, 0.7, 1.25, 0.67, 1.7, 0.605, 1.98, 0.6, 2.02];
  const inside = [0.57, 2.02, 0.575, 1.98, 0.635, 1.7, 0.66, 1.27, 0.38, 0.95, 0, 0.93];
  return glb(document, [[glass, [lathe(64, 100, spline(...foot, ...stem, ...outside, ...inside))]]]);
}
