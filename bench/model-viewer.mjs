// usage: node model-viewer.mjs CHROMIUM MODEL_VIEWER.js MODEL.glb SIDE OUT.png
// A screenshot of <model-viewer>. This process is timed, so it is JavaScript, which needs no loader.
import { chromium } from "playwright-core";

const [executablePath, script, model, side, out] = process.argv.slice(2);
const ORIGIN = "http://localhost";
const PAGE = `<script type="module" src="viewer.js"></script>
<model-viewer loading="eager" interaction-prompt="none" camera-orbit="35deg 70deg auto" shadow-intensity="1"
  style="position: fixed; inset: 0; width: 100%; height: 100%"><span slot="progress-bar"></span></model-viewer>`;
const RESPONSES = new Map([
  [`${ORIGIN}/`, { contentType: "text/html", body: PAGE }],
  [`${ORIGIN}/viewer.js`, { path: script }],
  [`${ORIGIN}/model.glb`, { path: model }],
]);

async function showModel() {
  // Or it would lower its resolution on a slow renderer.
  (await customElements.whenDefined("model-viewer")).minimumRenderScale = 1;
  const viewer = document.querySelector("model-viewer");
  await new Promise((resolve, reject) => {
    viewer.addEventListener("load", resolve);
    viewer.addEventListener("error", () => reject(new Error("<model-viewer> could not load the model")));
    viewer.src = "model.glb";
  });
  viewer.jumpCameraToGoal();
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
}

const browser = await chromium.launch({
  executablePath,
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"],
});
try {
  const page = await browser.newPage({ viewport: { width: Number(side), height: Number(side) } });
  // No request of the page reaches the network.
  await page.route("**", (route) => {
    const response = RESPONSES.get(route.request().url());
    return response ? route.fulfill(response) : route.abort();
  });
  await page.goto(ORIGIN);
  await page.evaluate(showModel);
  await page.screenshot({ path: out, timeout: 0 });
} finally {
  await browser.close();
}
