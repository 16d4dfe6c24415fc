import { zipSync } from "fflate";

const CORE = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
const START = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel";

/** Each triangle is the attributes that it has besides its vertices. All lie on the same three. */
export function meshXml(...triangles) {
  const vertices = ['x="0" y="0" z="1"', 'x="4" y="0" z="1"', 'x="0" y="4" z="1"'].map((each) => `<vertex ${each}/>`);
  const faces = (triangles.length > 0 ? triangles : [""]).map((more) => `<triangle v1="0" v2="1" v3="2" ${more}/>`);
  return `<mesh><vertices>${vertices.join("")}</vertices><triangles>${faces.join("")}</triangles></mesh>`;
}

export const modelXml = (resources, build = '<item objectid="1"/>', attributes = "") =>
  `<?xml version="1.0"?>\n<model xmlns="${CORE}" ${attributes}><resources>${resources}</resources><build>${build}</build></model>`;

/** A 3MF file with this root model, and other parts by their names. */
export function threeMf(model, parts = {}, options = {}) {
  const all = {
    "_rels/.rels": `<Relationships><Relationship Target="/3D/3dmodel.model" Type="${START}"/></Relationships>`,
    "3D/3dmodel.model": model,
    ...parts,
  };
  const entries = Object.entries(all).filter(([, content]) => content !== undefined);
  return Buffer.from(
    zipSync(Object.fromEntries(entries.map(([name, content]) => [name, Buffer.from(content)])), options),
  );
}
