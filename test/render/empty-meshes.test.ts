import { expect, test } from "vitest";
import { parseScene, render } from "../../src/index.js";

test.each([[[{}]], [[]]])("the rest is drawn around an empty mesh with the materials %j", async (materials) => {
  const { world } = await parseScene("C 0,0,-5 0,0,1 60 fit=1\nA 1 255,255,255\nsp 0,0,0 2 255,0,0");
  const [sphere] = world.shapes;
  const mesh = { positions: { values: new Float64Array(), indices: new Int32Array() }, materials };
  const empty = { kind: "mesh", mesh, position: sphere.position, material: sphere.material };
  const said = [];
  const options = { width: 16, height: 12, threads: 1, onWarning: ({ message }) => said.push(message) };
  const picture = await render({ ...world, shapes: [sphere, empty] }, options);
  expect(picture.data).toEqual((await render(world, options)).data);
  expect(said).toEqual(["shapes[1] is a mesh with no triangles; left out"]);
});
