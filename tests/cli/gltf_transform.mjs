// Writes a glTF file in another encoding with glTF Transform, for test_gltf_encodings.py.
// usage: node gltf_transform.mjs PACKAGE_FOLDER ENCODING INPUT OUTPUT
import { createRequire } from "node:module";
import { resolve } from "node:path";

const [folder, encoding, input, output] = process.argv.slice(2);
const require = createRequire(resolve(folder, "package.json"));
const { NodeIO, VertexLayout } = require("@gltf-transform/core");
const { ALL_EXTENSIONS } = require("@gltf-transform/extensions");
const functions = require("@gltf-transform/functions");
const { MeshoptEncoder: encoder } = await import(require.resolve("meshoptimizer"));

await encoder.ready;
const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({
  "draco3d.encoder": await require("draco3dgltf").createEncoderModule(),
  "meshopt.encoder": encoder,
});
const transforms = {
  interleaved: [],
  separate: [],
  unweld: [functions.unweld()],
  sparse: [functions.sparse()],
  quantize: [functions.quantize()],
  "meshopt-medium": [functions.meshopt({ encoder, level: "medium" })],
  "meshopt-high": [functions.meshopt({ encoder, level: "high" })],
  "draco-edgebreaker": [functions.draco({ method: "edgebreaker" })],
  "draco-sequential": [functions.draco({ method: "sequential" })],
};
if (encoding === "separate") io.setVertexLayout(VertexLayout.SEPARATE);
const document = await io.read(input);
await document.transform(...transforms[encoding]);
await io.write(output, document);
