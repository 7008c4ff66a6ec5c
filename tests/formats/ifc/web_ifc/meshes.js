// node meshes.js MODEL.ifc: prints {GlobalId: number of triangles} for each element that web-ifc can draw.
const fs = require("fs");
const { IfcAPI, LogLevel } = require("web-ifc");

async function main(path) {
  const api = new IfcAPI();
  await api.Init();
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  const model = api.OpenModel(fs.readFileSync(path));
  const triangles = {};
  api.StreamAllMeshes(model, (mesh) => {
    let count = 0;
    for (let i = 0; i < mesh.geometries.size(); i++) {
      count += api.GetGeometry(model, mesh.geometries.get(i).geometryExpressID).GetIndexDataSize() / 3;
    }
    if (count) triangles[api.GetLine(model, mesh.expressID).GlobalId.value] = count;
  });
  console.log(JSON.stringify(triangles));
}

main(process.argv[2]);
