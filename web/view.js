// The view, which is one value that describes all that the page shows, and its encoding in the URL.
import { initialView } from "./initial_view.js";

/** @typedef {{name: string, low: number, high: number, isLog: boolean}} Range */
/**
 * @typedef {object} Input
 * @property {string} name
 * @property {string} label
 * @property {number} value
 * @property {string} kind
 * @property {boolean} [isFormula] whether a start follows the parameters until it is given a value
 */
/**
 * @typedef {object} Model
 * @property {string} title
 * @property {Input[]} inputs
 * @property {string[]} points
 * @property {string[]} warnings
 * @property {string[]} understood the equations in plain notation, if the text uses a pasted one
 */
/**
 * @typedef {object} View
 * @property {string} text the model's text
 * @property {string} show "lyapunov", "period", "status", "stability", "basin" or "diagram"
 * @property {Range} x
 * @property {Range} y in a diagram, the range of a variable, whose ends are NaN until computed
 * @property {Record<string, number>} values the inputs that differ from the model's defaults
 * @property {Record<string, string>} settings other options of the command line
 * @property {string} curves the periods whose bifurcations are drawn, separated by commas
 * @property {number[]} cell the coordinates of the selected cell; empty if none is selected
 */

/** @param {Input} input */
export const isStart = ({ kind }) => kind === "start" || kind === "lag";

/** @param {Model} model @param {string} name */
export const inputNamed = (model, name) => model.inputs.find((input) => input.name === name);

/** @param {Model} model @param {string} name */
export function isVariable(model, name) {
  const input = inputNamed(model, name);
  return input !== undefined && isStart(input);
}

/** @param {View} view @param {Input} input */
export const valueOf = (view, { name, value }) =>
  Object.hasOwn(view.values, name) ? view.values[name] : value;

/**
 * An input's label on an axis or a slider. The initial value of x is labelled x₀.
 * @param {Input | undefined} input
 */
export const labelOf = (input) => input ? input.label + (isStart(input) ? "₀" : "") : "";

/**
 * The value of a numeric setting in the view, or else the setting's default.
 * @param {View} view
 * @param {string} name
 */
export const numberSetting = (view, name) =>
  Number(view.settings[name] ?? initialView.defaultSettings[name]);

/**
 * The names of the inputs that vary from cell to cell.
 * @param {View} view
 */
export const variedIn = (view) =>
  view.show === "diagram" ? [view.x.name] : [view.x.name, view.y.name];

/**
 * A default range for an input's axis or slider, around `value`.
 * @param {Input} input
 * @returns {Range}
 */
export function rangeAround({ name, kind }, value = 0) {
  const reach = value === 0 ? 1 : Math.abs(value) * (kind === "start" ? 2 : 0.5);
  const [low, high] = kind === "order"
    ? [0.1, 1]
    : kind === "seed"
    ? [0.5, 32.5]
    : [value - reach, value + reach];
  return { name, low: Number(low.toPrecision(6)), high: Number(high.toPrecision(6)), isLog: false };
}

/**
 * The quantities that can be shown over the view's axes, each with its label in the menu.
 * @param {View} view
 * @param {Model} model
 */
export function layersFor(view, model) {
  const starts = [view.x, view.y].filter(({ name }) => isVariable(model, name)).length;
  if (view.show === "diagram") return [["diagram", "Bifurcation diagram"]];
  return [
    ["lyapunov", "Lyapunov exponent"],
    ["period", "Period"],
    ["status", "Status"],
    ...(starts === 0 ? [["stability", "Stability"]] : starts === 2 ? [["basin", "Basins"]] : []),
  ];
}

/**
 * Shifts the range of a fractional order so that it lies between 0 and 1.
 * @param {Range} range
 */
function withinOrders(range) {
  const span = Math.min(range.high - range.low, 1);
  return range.high > 1
    ? { ...range, low: Math.max(1 - span, range.isLog ? range.low / range.high : 0), high: 1 }
    : range.low < 0
    ? { ...range, low: 0, high: span }
    : range;
}

/**
 * Makes a view valid for a model. An edit of the model or of the URL can leave axes, values or
 * settings that have no meaning, and those are replaced or dropped.
 * @param {View} view
 * @param {Model} model
 * @returns {View}
 */
export function validView(view, model) {
  /** @param {Input} input */
  const around = (input) => rangeAround(input, valueOf(view, input));
  /** @param {string} name */
  const other = (name) =>
    model.inputs.find((input) => input.name !== name && input.kind !== "seed");
  /** @param {Range} range */
  const spans = ({ low, high, isLog }) =>
    low < high && Number.isFinite(high - low) && (!isLog || low > 0);

  let { x, y, show } = view;
  if (!spans(x) || !inputNamed(model, x.name)) {
    x = around(inputNamed(model, x.name) ?? other(y.name) ?? model.inputs[0]);
  }
  if (show !== "diagram" && (!spans(y) || !inputNamed(model, y.name) || y.name === x.name)) {
    const second = (y.name !== x.name && inputNamed(model, y.name)) || other(x.name);
    if (second) y = around(second);
    else show = "diagram";
  }
  if (show === "diagram" && !(isVariable(model, y.name) && spans(y) && !y.isLog)) {
    const name = isVariable(model, y.name) ? y.name : model.inputs.filter(isStart)[0].name;
    y = { name, low: NaN, high: NaN, isLog: false };
  }
  [x, y] = [x, y].map((range) =>
    inputNamed(model, range.name)?.kind === "order" ? withinOrders(range) : range
  );
  const layers = layersFor({ ...view, x, y, show }, model).map(([name]) => name);
  const values = Object.entries(view.values).filter(([name, value]) =>
    inputNamed(model, name) && Number.isFinite(value)
  );
  const settings = Object.entries(view.settings).filter(([name, value]) =>
    name !== "point" || model.points.includes(value)
  );
  return {
    ...view,
    x,
    y,
    show: layers.includes(show) ? show : layers[0],
    values: Object.fromEntries(values),
    settings: Object.fromEntries(settings),
    cell: x.name === view.x.name && y.name === view.y.name && view.cell.every(Number.isFinite)
      ? view.cell
      : [],
  };
}

/**
 * Encodes a view as the part of the URL after #.
 * @param {View} view
 * @param {string} firstText the initial model's text; only an edited model is put in the URL
 */
export function addressOf(view, firstText) {
  /** @param {Range} range */
  const written = ({ name, low, high, isLog }) => `${name}:${low}:${high}${isLog ? ":log" : ""}`;
  const fields = {
    show: view.show,
    x: written(view.x),
    y: written(view.y),
    set: Object.entries(view.values).map((pair) => pair.join(":")).join(),
    ...view.settings,
    curves: view.curves,
    cell: view.cell.join(),
    model: view.text === firstText ? "" : view.text,
  };
  const query = new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== ""));
  return "#" + query.toString().replaceAll("%3A", ":").replaceAll("%2C", ",");
}

/**
 * Decodes the view in the part of the URL after #. `first` supplies what the URL leaves out.
 * @param {string} hash
 * @param {View} first
 * @returns {View}
 */
export function viewAt(hash, first) {
  const query = new URLSearchParams(hash.slice(1));
  if (!query.has("x")) return first;
  /** @param {string} key */
  const list = (key) => query.get(key)?.split(",") ?? [];
  /** @param {string} key */
  const range = (key) => {
    const [name, low, high, spacing] = (query.get(key) ?? "").split(":");
    return { name, low: Number(low), high: Number(high), isLog: spacing === "log" };
  };
  return {
    text: query.get("model") ?? first.text,
    show: query.get("show") ?? first.show,
    x: range("x"),
    y: range("y"),
    values: Object.fromEntries(
      list("set").map((pair) => pair.split(":")).map(([name, value]) => [name, Number(value)]),
    ),
    settings: Object.fromEntries(
      [...query].filter(([name]) => Object.hasOwn(initialView.defaultSettings, name)),
    ),
    curves: query.get("curves") ?? "",
    cell: list("cell").map(Number),
  };
}
