// The editor for the model's equations. Text that is not a valid model stays in the editor with its
// error message, and does not change the view.
import { debounce, elementById } from "./dom.js";

export class Editor {
  #box = elementById("model", HTMLTextAreaElement);
  #message = elementById("model-message", HTMLButtonElement);
  #understood = elementById("understood", HTMLElement);
  /**
   * The last text that the editor sent or was given. `show` does not overwrite typing with this
   * text.
   */
  #lastText = "";

  /** @param {(text: string) => void} onEdit */
  constructor(onEdit) {
    const send = () => onEdit(this.#lastText = this.#box.value);
    this.#box.oninput = debounce(send, 600);
    this.#message.onclick = () => this.#goToFault();
  }

  /** @param {string} text */
  show(text) {
    if (text !== this.#lastText) this.#box.value = this.#lastText = text;
  }

  /**
   * Shows how pasted equations were read. A model in plain notation has none to show.
   * @param {string[]} equations
   */
  showUnderstood(equations) {
    this.#understood.hidden = equations.length === 0;
    elementById("understood-equations", HTMLElement).textContent = equations.join("\n");
  }

  /** @param {string} message @param {boolean} isFault */
  report(message, isFault) {
    this.#box.ariaInvalid = `${isFault}`;
    if (isFault) this.#understood.hidden = true;
    this.#message.hidden = message === "";
    this.#message.textContent = message.replace(/^model:(\d+):(\d+): /gm, "Line $1, column $2: ")
      .replace(/^ {4}/gm, "");
  }

  #goToFault() {
    const [, line, column] = (this.#message.textContent?.match(/^Line (\d+), column (\d+)/) ?? [])
      .map(Number);
    const lines = this.#box.value.split("\n");
    this.#box.focus();
    if (!(line <= lines.length)) return;
    const before = [
      ...lines.slice(0, line - 1),
      [...lines[line - 1]].slice(0, column - 1).join(""),
    ];
    const place = before.join("\n").length;
    this.#box.setSelectionRange(place, place + 1);
  }
}
