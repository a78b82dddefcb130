// The page's entry point. It holds the current view, and passes each change of the view to the
// parts of the page and to the URL.
import { Controls } from "./controls.js";
import { Curves } from "./curves.js";
import { CellDetails, extentOf } from "./cell_details.js";
import { elementById, setText } from "./dom.js";
import { Editor } from "./editor.js";
import { setUpExport } from "./export.js";
import { listenForGestures } from "./gestures.js";
import { initialView } from "./initial_view.js";
import { Overlay } from "./overlay.js";
import { Plane } from "./plane.js";
import { controllerOptions } from "./requests.js";
import { askJson, errorMessage, RequestCanceller } from "./server.js";
import { ViewHistory } from "./view_history.js";
import { addressOf, isStart, isVariable, validView, variedIn, viewAt } from "./view.js";

/** @import {Model, View} from "./view.js" */

const [modelRequests, extentRequests, historyLoads] = [
  new RequestCanceller(),
  new RequestCanceller(),
  new RequestCanceller(),
];

/** @param {View} of @returns {Promise<Model>} */
const describeModel = (of) =>
  askJson(
    "model",
    { command: "scan", model: of.text, options: controllerOptions(of) },
    modelRequests.freshSignal(),
  );

const unknown = { name: "", low: NaN, high: NaN, isLog: false };
/** @type {View} */
let view = {
  text: initialView.model,
  show: initialView.command === "stability" ? "stability" : "lyapunov",
  x: initialView.axes[0] ?? unknown,
  y: initialView.axes[1] ?? (initialView.axes.length === 1 && initialView.heights[0] || unknown),
  values: initialView.values,
  settings: initialView.settings,
  curves: initialView.command === "curves" || initialView.command === "locate" ? "1" : "",
  cell: [],
};
let model = await describeModel(view);
const parameters = model.inputs.filter((input) => !isStart(input) && input.kind !== "seed");
if ((initialView.axes.length || parameters.length) === 1) view.show = "diagram";
else if (isVariable(model, view.x.name) && isVariable(model, view.y.name)) view.show = "basin";
const first = view = validView(view, model);

const plane = new Plane(view, model, initialView.palette, () => overlay.draw());
const curves = new Curves(() => overlay.draw());
/** @type {Overlay} */
const overlay = new Overlay(plane, curves);
const details = new CellDetails(initialView.palette);
const controls = new Controls(view, model, change);
const editor = new Editor(edit);
const viewHistory = new ViewHistory(followAddress);

function recordInHistory() {
  if (!Number.isNaN(view.y.low)) viewHistory.record(addressOf(view, first.text));
}

function show() {
  overlay.failure = "";
  plane.show(view, model);
  const hasStarts = variedIn(view).some((name) => isVariable(model, name));
  curves.show(hasStarts ? { ...view, curves: "" } : view, model);
  details.show(view, model);
  controls.show(view, model);
  setText("title", model.title || initialView.name);
  document.title = `${initialView.name} – bifscan`;
  const signal = extentRequests.freshSignal();
  if (!Number.isNaN(view.y.low)) return;
  extentOf(view, model, view.y.name, signal).then((y) => {
    view = { ...view, y };
    show();
    if (location.hash && !location.hash.includes(":NaN:")) recordInHistory();
    else viewHistory.replaceCurrent(addressOf(view, first.text));
  }, (error) => {
    overlay.failure = errorMessage(error);
    overlay.draw();
  });
}

/** @param {Partial<View>} changed */
function change(changed) {
  view = validView({ ...view, ...changed }, model);
  show();
  recordInHistory();
}

/**
 * Asks the server to parse the model of `next`, and makes it the current model. If the text is not
 * a valid model, shows the error and returns false.
 * @param {View} next
 */
async function adoptModelOf(next) {
  try {
    model = await describeModel(next);
    editor.report(model.warnings.join("\n"), false);
    editor.showUnderstood(model.understood);
    return true;
  } catch (error) {
    if (errorMessage(error)) editor.report(errorMessage(error), true);
    return false;
  }
}

/**
 * Applies an edit of the equations. If the edit changes an input's default, the new default
 * replaces the value from the input's slider.
 * @param {string} text
 */
async function edit(text) {
  const before = model;
  if (!await adoptModelOf({ ...view, text })) return;
  /** @param {Model} of @param {string} name */
  const defaultIn = (of, name) => of.inputs.find((input) => input.name === name)?.value;
  const kept = Object.entries(view.values).filter(([name]) =>
    defaultIn(before, name) === defaultIn(model, name)
  );
  change({ text, values: Object.fromEntries(kept) });
}

/** Shows the view that the URL describes, on loading and after the back or forward button. */
async function followAddress() {
  const next = viewAt(location.hash, first);
  const signal = historyLoads.freshSignal();
  editor.show(next.text);
  const isModel = await adoptModelOf(next);
  // The user has moved to another history entry while the model was being parsed.
  if (signal.aborted) return;
  if (isModel) view = validView(next, model);
  show();
  viewHistory.replaceCurrent(addressOf({ ...view, text: next.text }, first.text));
}

listenForGestures(plane, {
  change,
  point(isShown, corner) {
    Object.assign(overlay, { isPointing: isShown, corner }).draw();
  },
  choose() {
    const cell = plane.cellAt(plane.pointer);
    if (cell) change({ cell: cell.at });
  },
  reset() {
    change({
      x: first.x,
      y: first.y,
      show: (view.show === "diagram") === (first.show === "diagram") ? view.show : first.show,
    });
  },
});
elementById("close-cell", HTMLElement).onclick = () => {
  change({ cell: [] });
  plane.element.focus();
};
setUpExport(plane, initialView.name);
await followAddress();
new ResizeObserver(show).observe(plane.element);
