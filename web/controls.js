// The menus, sliders and input fields. They are rebuilt only when the set of inputs changes, so
// that a field keeps the keyboard focus.
import { digitsFor, exactText } from "./axes.js";
import { createElement, elementById, setOptions } from "./dom.js";
import { initialStateText, nearestAllowedValue, targetOption, variablesOf } from "./requests.js";
import {
  inputNamed,
  isVariable,
  labelOf,
  layersFor,
  numberSetting,
  rangeAround,
  valueOf,
  variedIn,
} from "./view.js";

/** @import {Input, Model, View} from "./view.js" */

/** @param {string} text */
const numberIn = (text) => text.trim() === "" ? NaN : Number(text.replace("−", "-"));

/**
 * Makes an input field for a number. `accept` is called with each number entered, and returns an
 * error message if the number is not allowed.
 * @param {string} id
 * @param {string} name
 * @param {(value: number) => string | void} accept
 */
function numberField(id, name, accept) {
  const input = createElement("input", {
    id,
    inputMode: "decimal",
    ariaLabel: name,
    autocomplete: "off",
  });
  input.oninput = () => input.setCustomValidity("");
  input.onchange = () => {
    input.setCustomValidity(
      Number.isFinite(numberIn(input.value))
        ? accept(numberIn(input.value)) ?? ""
        : "Write a number, such as 0.5 or 1e-3.",
    );
    input.reportValidity();
  };
  return input;
}

/**
 * Shows a value in a field or a slider, unless the user is typing in that field.
 * @param {string} id
 * @param {number} value
 */
function showNumber(id, value) {
  const input = elementById(id, HTMLInputElement);
  if (input === document.activeElement && input.type !== "range") return;
  input.value = Number.isNaN(value) ? "" : exactText(value);
  input.setCustomValidity("");
}

/** The settings that have a slider. `powers` are the powers of ten at its two ends. */
const steps = [
  { name: "transient", words: "Transient", least: 0, powers: [1, 6] },
  { name: "iterations", words: "Measured", least: 1, powers: [2, 6] },
  { name: "max-period", words: "Max period", least: 1, powers: [0, 4] },
];

export class Controls {
  #layout = "";

  /** @param {View} view @param {Model} model @param {(change: Partial<View>) => void} change */
  constructor(view, model, change) {
    this.view = view;
    this.model = model;
    this.change = change;
    elementById("ranges", HTMLElement).append(
      ...this.#rangeRow("x", "↔", "across"),
      ...this.#rangeRow("y", "↕", "up"),
    );
    elementById("steps", HTMLElement).append(...steps.flatMap((setting) => this.#stepRow(setting)));
    const [show, curves, point] = ["show", "curves", "point"].map((id) =>
      elementById(id, HTMLSelectElement)
    );
    show.onchange = () => change({ show: show.value });
    curves.onchange = () => change({ curves: curves.value });
    point.onchange = () => {
      const settings = { ...this.view.settings };
      delete settings.point;
      delete settings.near;
      change({
        settings: {
          ...settings,
          ...point.value
            ? { point: point.value }
            : { near: initialStateText(this.view, this.model) },
        },
      });
    };
  }

  /** @param {View} view @param {Model} model */
  show(view, model) {
    this.view = view;
    this.model = model;
    setOptions(elementById("show", HTMLSelectElement), layersFor(view, model), view.show);
    const [kind, target] = targetOption(view, model);
    setOptions(elementById("point", HTMLSelectElement), [
      ...model.points.map((name) => [name, name]),
      [
        "",
        "the point near the start",
      ],
    ], kind === "point" ? target : "");
    elementById("point-label", HTMLElement).hidden = view.show !== "stability";
    Object.assign(elementById("curves", HTMLSelectElement), {
      value: view.curves,
      disabled: variedIn(view).some((name) => isVariable(model, name)),
    });

    const inputs = model.inputs.map((input) => [input.name, labelOf(input)]);
    const diagrams = variablesOf(model).map((
      { name, label },
    ) => [`${name}(n)`, `${label}(n)`]);
    setOptions(elementById("x-name", HTMLSelectElement), inputs, view.x.name);
    setOptions(
      elementById("y-name", HTMLSelectElement),
      [...inputs, ...diagrams],
      view.show === "diagram" ? `${view.y.name}(n)` : view.y.name,
    );
    for (const axis of /** @type {const} */ (["x", "y"])) {
      const range = view[axis];
      for (const end of /** @type {const} */ (["low", "high"])) {
        showNumber(`${axis}-${end}`, Number(range[end].toPrecision(digitsFor(range) || 4)));
      }
      Object.assign(elementById(`${axis}-log`, HTMLInputElement), {
        checked: range.isLog,
        disabled: !(range.low > 0) || (axis === "y" && view.show === "diagram"),
      });
    }

    const held = model.inputs.filter(({ name, kind }) =>
      !variedIn(view).includes(name) && (kind !== "lag" || Object.hasOwn(view.values, name))
    );
    if (JSON.stringify(held) !== this.#layout) {
      elementById("values", HTMLElement).replaceChildren(
        ...held.flatMap((input) => this.#valueRow(input)),
      );
    }
    this.#layout = JSON.stringify(held);
    for (const input of held) this.#showValue(input, valueOf(view, input));
    for (const { name } of steps) {
      showNumber(`steps-${name}`, numberSetting(view, name));
      showNumber(`steps-slider-${name}`, Math.log10(numberSetting(view, name) || 1));
    }
  }

  /**
   * Shows an input's value. The slider's ends are moved only if the value lies beyond them.
   * @param {Input} input
   * @param {number} value
   */
  #showValue(input, value) {
    const slider = elementById(`slider-${input.name}`, HTMLInputElement);
    if (!(value >= parseFloat(slider.min) && value <= parseFloat(slider.max))) {
      const { low, high } = input.kind === "seed"
        ? { low: 0, high: Math.max(value, 100) }
        : rangeAround(input, value);
      const step = input.kind === "seed" ? 1 : 10 ** Math.floor(Math.log10((high - low) / 150));
      Object.assign(slider, {
        min: (Math.floor(Math.min(low, value) / step) * step).toPrecision(12),
        max: high,
        step: step.toPrecision(1),
      });
    }
    showNumber(slider.id, value);
    const followsFormula = input.isFormula && !Object.hasOwn(this.view.values, input.name);
    showNumber(`value-${input.name}`, followsFormula ? NaN : value);
    elementById(`value-${input.name}`, HTMLInputElement).placeholder = followsFormula
      ? "formula"
      : "";
  }

  /** @param {Input} input */
  #valueRow(input) {
    /** @param {number} value */
    const accept = (value) => {
      if (nearestAllowedValue(this.model, input.name, value) !== value) {
        return input.kind === "seed"
          ? "A seed is a whole number."
          : "An order is above 0, and at most 1.";
      }
      this.change({ values: { ...this.view.values, [input.name]: value } });
    };
    const slider = createElement("input", {
      id: `slider-${input.name}`,
      type: "range",
      ariaLabel: labelOf(input),
    });
    slider.oninput = () => accept(Number(slider.value));
    return [
      createElement("label", { htmlFor: `value-${input.name}` }, labelOf(input)),
      slider,
      numberField(`value-${input.name}`, labelOf(input), accept),
    ];
  }

  /** @param {typeof steps[0]} setting */
  #stepRow({ name, words, least, powers }) {
    /** @param {number} value */
    const accept = (value) => {
      if (!Number.isInteger(value) || value < least) {
        return `Write a whole number, ${least} or more.`;
      }
      this.change({ settings: { ...this.view.settings, [name]: `${value}` } });
    };
    const slider = createElement("input", {
      id: `steps-slider-${name}`,
      type: "range",
      min: `${powers[0]}`,
      max: `${powers[1]}`,
      step: "0.1",
      ariaLabel: words,
    });
    slider.oninput = () => accept(Math.round(Number((10 ** Number(slider.value)).toPrecision(2))));
    return [
      createElement("label", { htmlFor: `steps-${name}` }, words),
      slider,
      numberField(`steps-${name}`, words, accept),
    ];
  }

  /** @param {"x" | "y"} axis @param {string} arrow @param {string} words */
  #rangeRow(axis, arrow, words) {
    const menu = createElement("select", { id: `${axis}-name`, ariaLabel: `The axis ${words}` });
    menu.onchange = () => this.#chooseAxis(axis, menu.value);
    const ends = /** @type {const} */ (["low", "high"]).map((end) =>
      numberField(`${axis}-${end}`, `The ${end} end of the axis ${words}`, (value) => {
        const range = { ...this.view[axis], [end]: value };
        // If the user types one end beyond the other end, the other end moves to keep the span.
        const span = this.view[axis].high - this.view[axis].low;
        if (range.low >= range.high) {
          Object.assign(range, end === "low" ? { high: value + span } : { low: value - span });
        }
        this.change({ [axis]: { ...range, isLog: range.isLog && range.low > 0 } });
      })
    );
    const log = createElement("input", { id: `${axis}-log`, type: "checkbox" });
    log.onchange = () => this.change({ [axis]: { ...this.view[axis], isLog: log.checked } });
    return [
      createElement("span", { ariaHidden: "true" }, arrow),
      menu,
      ...ends,
      createElement("label", {}, log, "log"),
    ];
  }

  /**
   * Puts the chosen input on an axis. If a cell is selected, an input that stops being an axis
   * keeps the value that it has in that cell.
   * @param {"x" | "y"} axis
   * @param {string} choice
   */
  #chooseAxis(axis, choice) {
    const { view, model } = this;
    const values = { ...view.values };
    if (view.cell.length > 0) {
      variedIn(view).forEach((name, place) => values[name] = view.cell[place]);
    }
    const input = inputNamed(model, choice);
    const wasDiagram = view.show === "diagram";
    if (!input) {
      return this.change({
        show: "diagram",
        y: { name: choice.slice(0, -3), low: NaN, high: NaN, isLog: false },
        values,
        cell: [],
      });
    }
    if (!wasDiagram && choice === view[axis === "x" ? "y" : "x"].name) {
      return this.change({ x: view.y, y: view.x, cell: [] });
    }
    const range = rangeAround(input, valueOf(view, input));
    const rest = !wasDiagram
      ? {}
      : axis === "y"
      ? { show: "lyapunov" }
      : { y: { ...view.y, low: NaN, high: NaN } };
    this.change({ [axis]: range, values, cell: [], ...rest });
  }
}
