// The line at the top of every page: whose project this is, and undo and redo.
const bar = (window.earthworkBar ??= { outbox: new Outbox(), waiting: [] });

// An edit that is still on its way must arrive first, or the one before it would be undone.
function act(action) {
  if (action) bar.waiting.push(action);
  clearTimeout(bar.timer);
  bar.timer = setTimeout(() => {
    if (!allDelivered()) return act();
    for (const waiting of bar.waiting.splice(0)) bar.outbox.push({ action: waiting });
  }, 60);
}

function listenForUndo() {
  // While a box holds text that has not been entered, Ctrl+Z is the browser's.
  let typing = false;
  document.addEventListener("input", (event) => (typing = event.composedPath()[0].matches("input[type=text], input:not([type]), textarea")), true);
  document.addEventListener("focusin", () => (typing = false), true);
  window.addEventListener("earthwork-history", (event) => act(event.detail));
  const onKey = (event) => {
    const [key, target] = [event.key?.toLowerCase(), event.composedPath()[0]];
    if (["enter", "escape"].includes(key) && target.tagName !== "TEXTAREA") typing = false;
    // The plan first takes back the corners of a shape that is being drawn.
    if (typing || target.role === "application" || !(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    event.preventDefault();
    act(key === "y" || event.shiftKey ? "redo" : "undo");
  };
  document.addEventListener("keydown", onKey, true);
}

function buildBar(parent) {
  const line = parent.appendChild(element("div", "", { className: "project" }));
  const button = (text, action, className = "") => element("button", text, { className, onclick: () => act(action) });
  line.parts = {
    name: element("strong", ""),
    sample: element("span", "", { className: "sample" }),
    start: button("Start my own job", "start", "primary"),
    adopt: button("Keep these values as mine", "adopt"),
    undo: button("↶ Undo", "undo", "undo"),
    redo: button("↷ Redo", "redo"),
  };
  line.append(...Object.values(line.parts));
  return line;
}

function projectBar(component) {
  const { data, parentElement } = component;
  if (!bar.listening) listenForUndo();
  bar.listening = true;
  bar.outbox.receive(component);
  const { name, sample, start, adopt, undo, redo } = (parentElement.querySelector(".project") ?? buildBar(parentElement)).parts;
  name.textContent = name.title = data.name;
  sample.textContent = data.edited ? "This began as a sample. Its values are marked under each result." : "This is a sample, with made-up values.";
  sample.hidden = start.hidden = !data.sample;
  adopt.hidden = !(data.sample && data.edited);
  for (const [button, verb, change] of [[undo, "Undo", data.undo], [redo, "Redo", data.redo]]) {
    button.ariaLabel = `${verb} ${change}`.trim();
    button.title = change && `${button.ariaLabel} (Ctrl+${verb === "Undo" ? "Z" : "Y"})`;
    // Never disabled outright: the click that leaves a box is also what enters the change to be undone.
    button.classList.toggle("idle", !change);
  }
}
