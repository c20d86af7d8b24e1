// jondo in a browser: see docs/browser.md.

import "../view/base.css";
import "./app.css";
import { h, isTextForField } from "../view/dom.ts";
import { App } from "./app.ts";

const input = document.getElementById("files") as HTMLInputElement;
const app = new App(document.body.appendChild(h("div", { id: "app" })), () => input.click());

input.onchange = () => {
  const files = [...(input.files ?? [])];
  input.value = ""; // or the same file could not be chosen again
  void app.take(files);
};

const showTarget = (shown: boolean) => document.body.classList.toggle("dragging", shown);
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  showTarget(true);
});
addEventListener("dragleave", (event) => event.relatedTarget || showTarget(false));
addEventListener("drop", (event) => {
  if (isTextForField(event)) return;
  event.preventDefault(); // or the browser would leave the page for the file
  showTarget(false);
  void app.take([...(event.dataTransfer?.files ?? [])]);
});

app.welcome();
