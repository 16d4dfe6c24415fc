# Renders a job of blender.ts with Cycles, once for each seed, and prints the seconds that each render took.
import json
import sys
import time

import bpy
from mathutils import Matrix, Vector

with open(sys.argv[-1]) as file:
    job = json.load(file)
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def link(data):
    thing = bpy.data.objects.new("thing", data)
    scene.collection.objects.link(thing)
    return thing


def material_of(look):
    material = bpy.data.materials.new("look")
    material.use_nodes = True
    nodes = material.node_tree.nodes
    shader = nodes.new("ShaderNodeEmission" if look["emit"] else "ShaderNodeBsdfDiffuse")
    shader.inputs["Color"].default_value = [*look["color"], 1]
    if look["emit"]:
        shader.inputs["Strength"].default_value = look["emit"]
    material.node_tree.links.new(shader.outputs[0], nodes["Material Output"].inputs["Surface"])
    return material


for shape in job["shapes"]:
    mesh = bpy.data.meshes.new("mesh")
    mesh.from_pydata(shape["vertices"], [], shape["faces"])
    mesh.materials.append(material_of(shape))
    link(mesh)

scene.world = bpy.data.worlds.new("sky")
scene.world.use_nodes = True
scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = [*job["sky"], 1]

scene.camera = link(bpy.data.cameras.new("camera"))
scene.camera.data.sensor_fit = "HORIZONTAL"
scene.camera.data.angle = job["fov"]
scene.camera.matrix_world = Matrix.Translation(job["eye"]) @ Vector(job["ahead"]).to_track_quat("-Z", "Y").to_matrix().to_4x4()

scene.render.engine = "CYCLES"
scene.render.resolution_x, scene.render.resolution_y = job["width"], job["height"]
scene.render.dither_intensity = 0
scene.view_settings.view_transform = "Standard"
settings = {
    "samples": job["samples"],
    "use_adaptive_sampling": False,
    "use_denoising": False,
    "pixel_filter_type": "BOX",
    "sample_clamp_indirect": 0,
    "max_bounces": job["bounces"],
    "diffuse_bounces": job["bounces"],
}
for name, value in settings.items():
    setattr(scene.cycles, name, value)

for seed in job["seeds"]:
    scene.cycles.seed = seed
    scene.render.filepath = f"{job['folder']}/cycles-{seed}.png"
    start = time.perf_counter()
    bpy.ops.render.render(write_still=True)
    print("rendered in", time.perf_counter() - start)
