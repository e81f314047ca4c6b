// Ties the map to the page. The panel and the status are HTML from the server, swapped in by htmx.
import { Features } from "./features.js";
import { Noise } from "./noise.js";
import { Shapes } from "./shapes.js";

const byId = (id) => document.getElementById(id);
const options = JSON.parse(byId("map-options").textContent);
const HINTS = {
  point: "Click where it is.",
  line: "Click along it, and click the last point again to finish. Esc stops.",
  polygon: "Click around it, and click the first point again to finish. Esc stops.",
};
const FAILED = "Daynight did not answer, so what is shown may be out of date. Reload the page.";
const NOT_SAVED = {
  503: "The database is busy or cannot be reached, so that was not done. What you entered is still here. Try again in a moment.",
  507: "The server’s disk is full, or cannot be written, so that was not done. What you entered is still here. Try again once there is room.",
};

function say(text) {
  Object.assign(byId("map-note"), { textContent: text, hidden: !text });
}

// The credit stays text, but for OpenStreetMap's name, which must link to its copyright page.
function creditHtml(credit) {
  const html = Object.assign(document.createElement("span"), { textContent: credit }).outerHTML;
  return html.replace(/Open ?Street ?Map|\bOSM\b/i, '<a href="https://www.openstreetmap.org/copyright" target="_blank">$&</a>');
}

function makeMap() {
  const map = L.map("map", { maxZoom: 22, zoomSnap: 0.25, fadeAnimation: false, doubleClickZoom: false });
  map.attributionControl.setPrefix(false);
  if (options.basemap.url) {
    const attribution = creditHtml(options.basemap.credit);
    const basemap = { attribution, className: "basemap", maxNativeZoom: 19, maxZoom: 22, referrerPolicy: "strict-origin" };
    L.tileLayer(options.basemap.url, basemap).addTo(map);
  }
  L.control.scale({ metric: options.metric, imperial: !options.metric }).addTo(map);
  // The view outlasts a visit to another page or scenario, but not a change in what there is to see.
  const key = `view of ${location.pathname}`, seen = JSON.parse(sessionStorage.getItem(key));
  const [west, south, east, north] = options.bounds ?? [-125, 25, -67, 49];
  if (seen && String(seen.bounds) === String(options.bounds)) map.setView(seen.center, seen.zoom);
  else map.fitBounds([[south, west], [north, east]], { maxZoom: 18 });
  map.on("moveend", () => {
    sessionStorage.setItem(key, JSON.stringify({ center: map.getCenter(), zoom: map.getZoom(), bounds: options.bounds }));
  });
  return map;
}

const map = makeMap();
const noise = new Noise(map, options.basemap.url ? 0.75 : 1);
const features = new Features(map, options.features, say);
const shapes = new Shapes(map, options.metric);
const pin = L.circleMarker([0, 0], { radius: 6, color: "#fff", fillColor: "#1b2430", fillOpacity: 1, interactive: false });
let tool = null; // the pressed button
let drawn = null; // a new shape, until its form arrives

function press(button) {
  tool?.setAttribute("aria-pressed", "false");
  tool = button;
  tool?.setAttribute("aria-pressed", "true");
  say(tool ? HINTS[tool.dataset.shape] : "");
}

function showLevel(at) {
  if (tool || drawn || byId("panel").querySelector("[name=geometry]")?.value) return; // an unsaved shape is not dropped
  const eightPixels = map.containerPointToLatLng(map.latLngToContainerPoint(at).add([8, 0]));
  const values = Object.fromEntries(new FormData(byId("settings")));
  delete values.csrfmiddlewaretoken;
  values.at = [at.wrap().lng, at.lat, at.distanceTo(eightPixels) / 0.3048].join();
  pin.setLatLng(at).addTo(map);
  htmx.ajax("GET", options.point, { source: "#panel", target: "#panel", values });
}

function showPanel() {
  const form = byId("panel").querySelector("[data-feature]");
  if (!form) return tool || shapes.stop();
  const input = form.elements.geometry;
  if (drawn) input.value = JSON.stringify(drawn);
  const geometry = input.value || form.dataset.shape;
  if (geometry) shapes.edit(JSON.parse(geometry), (changed) => (input.value = JSON.stringify(changed)));
  pin.remove();
  if (drawn) form.querySelector("input:not([type=hidden]), select")?.focus();
  drawn = null;
}

function showNoise() {
  noise.show(byId("status").dataset.tiles, Boolean(byId("status").dataset.running));
}

for (const button of document.querySelectorAll(".tool")) {
  button.addEventListener("click", () => {
    const wasPressed = button === tool;
    shapes.stop();
    press(wasPressed ? null : button);
    if (tool) shapes.draw(tool.dataset.shape);
  });
}
map.on("draw:created", ({ layer }) => {
  drawn = layer.toGeoJSON(8).geometry;
  htmx.ajax("GET", `${options.draw}&kind=${tool.dataset.kind}`, { source: "#panel", target: "#panel" });
});
map.on("draw:drawstop", () => press(null));
map.on("click", ({ latlng }) => showLevel(latlng));
map.on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && showLevel(map.getCenter()));
byId("go-to").addEventListener("submit", (event) => {
  event.preventDefault();
  const [latitude, longitude] = event.target.elements.place.value.trim().split(/[,\s]+/).map(Number);
  if (!(Math.abs(latitude) <= 85 && Math.abs(longitude) <= 180)) return say("Give the latitude first, then the longitude.");
  say("");
  map.setView([latitude, longitude], Math.max(map.getZoom(), 17), { animate: false });
  showLevel(L.latLng(latitude, longitude));
});

document.addEventListener("map-changed", () => {
  pin.remove();
  features.load().catch(() => say(FAILED));
});
// A list's Add and Remove buttons aim at a place in their own page, which htmx would take to be the map page.
document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.path.startsWith("#")) detail.path = detail.elt.getAttribute("hx-post");
});
document.addEventListener("htmx:afterSwap", ({ target }) => target.id === "panel" && showPanel());
document.addEventListener("htmx:afterSettle", showNoise);
document.addEventListener("htmx:sendError", () => say(FAILED));
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.isError || new URL(detail.xhr.responseURL).pathname === "/sign-in") {
    detail.shouldSwap = false;
    drawn = null;
    say(NOT_SAVED[detail.xhr.status] ?? FAILED);
    if (detail.requestConfig.verb === "post") byId("map-note").scrollIntoView({ block: "nearest" });
  } else if (detail.requestConfig.verb === "post" && Object.values(NOT_SAVED).includes(byId("map-note").textContent)) {
    say("");
  }
});
features.load().catch(() => say(FAILED));
showNoise();
