// Keeps projects in this browser. Each has its own slot, so opening one never overwrites another.
// A slot is localStorage["earthwork:project:<slot>"] = {name, text, bulk, origin, time, from, team}. `team` is the key of a
// shared project and the revision that this copy was made from. Surfaces and long logs
// are too large for localStorage, so they lie in IndexedDB under the id in `bulk`. `from` is the slot that it parted from.
const PREFIX = "earthwork:project:";
const TAB = "earthwork:tab";
const TYPING = "earthwork:typing";
const AUTHOR = "earthwork:author";
const tab = (window.earthworkKeeper ??= {});

function read(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key));
  } catch {
    return null;
  }
}

const entry = (slot) => read("localStorage", PREFIX + slot);
const write = (slot, value) => localStorage.setItem(PREFIX + slot, JSON.stringify({ ...value, time: Date.now() }));

function slots() {
  try {
    const names = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    const all = names.map((key) => ({ ...entry(key.slice(PREFIX.length)), slot: key.slice(PREFIX.length) }));
    return all.filter((kept) => kept.text).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

const ownWork = () => slots().find((kept) => kept.origin === "own");

function bulkStore(mode, action) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("earthwork", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("bulk");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("bulk", mode);
      const request = action(transaction.objectStore("bulk"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

function dropUnusedBulk(id) {
  if (id && !slots().some((kept) => kept.bulk === id)) bulkStore("readwrite", (store) => store.delete(id)).catch(() => {});
}

async function handBack(component, slot, extra, trigger = "kept") {
  const kept = entry(slot);
  const bulk = kept?.bulk ? await bulkStore("readonly", (store) => store.get(kept.bulk)).catch(() => "") : "";
  if (trigger === "kept") tab.handed = kept;
  const [lost, author] = [Boolean(kept?.bulk && !bulk), read("localStorage", AUTHOR)];
  component.setTriggerValue(trigger, { slot, text: kept?.text ?? "", bulk: bulk ?? "", team: kept?.team, author, lost, ...extra });
}

function restore(component) {
  // A reload, or a lost server, brings back this tab's project. A fresh visit brings back the visitor's own.
  const fresh = !tab.slot && performance.getEntriesByType("navigation")[0]?.type === "navigate";
  const mine = tab.slot ?? read("sessionStorage", TAB);
  const here = entry(mine) ? mine : null;
  const slot = (fresh && entry(here)?.origin !== "own" ? ownWork()?.slot : null) ?? here ?? slots()[0]?.slot;
  const typing = slot === here ? read("sessionStorage", TYPING) : null;
  if (slot || component.data.waiting) handBack(component, slot, { typing });
}

const inputKey = (element) => element?.closest?.('[class*="st-key-in-"]')?.className.match(/st-key-in-(\S+)--/)?.[1];

function noteTyping(event) {
  const key = event.target.type === "text" && inputKey(event.target);
  if (!key) return;
  try {
    sessionStorage.setItem(TYPING, JSON.stringify({ ...read("sessionStorage", TYPING), [key]: event.target.value }));
  } catch {
    // The banner already says that this browser keeps nothing.
  }
}

function overtaken() {
  const kept = entry(tab.slot);
  return kept && (kept.text !== tab.seen?.text || kept.bulk !== tab.seen?.bulk);
}

function watchOtherTabs() {
  window.addEventListener("storage", ({ key }) => {
    if (!key?.startsWith(PREFIX)) return;
    tab.parted ||= Boolean(tab.slot) && read("localStorage", key)?.from === tab.slot;
    banner(tab.component);
  });
}

const tie = (team) => (team ? `${team.key} ${team.number} ${team.unsaved}` : "");

function save(data) {
  const version = data.text + data.bulkId + tie(data.team);
  if (tab.opened !== data.opened) {
    const origin = data.origin === "link" && ownWork() ? "link" : "own";
    const twin = slots().find((kept) => kept.text === data.text && kept.bulk === data.bulkId && kept.origin === origin && tie(kept.team) === tie(data.team));
    Object.assign(tab, { opened: data.opened, slot: data.slot || twin?.slot, saved: null, parted: false });
    tab.seen = data.slot ? tab.handed : twin;
    tab.origin = tab.seen?.origin ?? origin;
    sessionStorage.removeItem(TYPING);
  }
  if (tab.saved === version) return;
  if (data.author) localStorage.setItem(AUTHOR, JSON.stringify(data.author));
  const before = entry(tab.slot);
  // If another tab has changed this slot, both versions are kept.
  const from = overtaken() ? tab.slot : undefined;
  if (!before || from) tab.slot = Math.random().toString(36).slice(2);
  tab.parted ||= Boolean(from);
  const kept = { name: data.name, text: data.text, bulk: data.bulkId, origin: tab.origin, from, team: data.team };
  write(tab.slot, kept);
  Object.assign(tab, { seen: kept, saved: version });
  sessionStorage.setItem(TAB, JSON.stringify(tab.slot));
  const focused = inputKey(document.activeElement);
  sessionStorage.setItem(TYPING, JSON.stringify({ [focused]: read("sessionStorage", TYPING)?.[focused] }));
  if (!tab.marked) document.cookie = `${data.cookie}=1; path=/; max-age=34560000; samesite=lax`;
  tab.marked = true; // writing a cookie is slow, so it is done once a visit
  if (before?.bulk !== data.bulkId) dropUnusedBulk(before?.bulk);
  window.dispatchEvent(new Event("earthwork-saved"));
}

function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

function show(component, ...children) {
  const root = component.parentElement.querySelector("div.kept") ?? component.parentElement.appendChild(element("div", "", { className: "kept" }));
  root.replaceChildren(...children);
}

function banner(component, trouble) {
  const [own, { team, opened }] = [ownWork(), component.data];
  const isUnsavedCopy = (kept) => kept.slot !== tab.slot && kept.team?.key === team.key && kept.team.unsaved;
  const unsaved = team && tab.dismissed !== opened && slots().find(isUnsavedCopy);
  const box = element("div", "", { className: "banner", role: "status" });
  if (trouble) {
    box.append(element("span", "This browser cannot keep your work, because its storage is full or blocked. Save a project file from the Overview."));
  } else if (overtaken()) {
    box.append(
      element("span", "This project has been changed in another tab, and the two have parted. An edit here will be kept as a separate copy."),
      element("button", "Show the other tab's version", { onclick: () => handBack(component, tab.slot, { asked: true }) }),
    );
  } else if (tab.parted) {
    box.append(
      element("span", "This project was edited in two tabs, and they have parted. Both versions are kept, and listed on the Overview."),
      element("button", "Dismiss", { onclick: () => ((tab.parted = false), banner(component)) }),
    );
  } else if (unsaved) {
    box.append(
      element("span", "This browser holds another copy of this project, with changes that are not saved to the team."),
      element("button", "Open that copy", { onclick: () => handBack(component, unsaved.slot, { asked: true }) }),
      element("button", "Dismiss", { onclick: () => ((tab.dismissed = component.data.opened), banner(component)) }),
    );
  } else if (tab.origin === "link" && own && !component.data.untouched && !component.data.team) {
    const adopt = () => {
      write(tab.slot, { ...entry(tab.slot), origin: (tab.origin = "own") });
      banner(component);
    };
    box.append(
      element("span", `You opened a shared project. Your own, “${own.name}”, is still kept in this browser.`),
      element("button", "Back to my work", { onclick: () => handBack(component, own.slot, { asked: true }) }),
      element("button", "Carry on with this one", { onclick: adopt }),
    );
  }
  show(component, ...(box.children.length ? [box] : []));
}

function shelf(component) {
  const draw = () => {
    const rows = slots().map((kept) => {
      const row = element("div", "", { className: "row" });
      const when = new Date(kept.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
      const whence = kept.team ? `, from the team's revision ${kept.team.number}${kept.team.unsaved ? ", with unsaved changes" : ""}` : kept.origin === "link" ? ", from a link" : "";
      row.append(element("span", kept.name), element("small", when + whence));
      const pick = () => handBack(component, kept.slot, {}, "picked");
      if (component.data.pick) return row.append(element("button", "Compare", { onclick: pick, ariaLabel: `Compare ${kept.name}` })), row;
      if (kept.slot === tab.slot) return row.append(element("small", "Open now")), row;
      const remove = () => {
        if (!confirm(`Remove “${kept.name}” from this browser? This cannot be undone.`)) return;
        localStorage.removeItem(PREFIX + kept.slot);
        dropUnusedBulk(kept.bulk);
        draw();
      };
      row.append(
        element("button", "Open", { onclick: () => handBack(component, kept.slot, { asked: true }), ariaLabel: `Open ${kept.name}` }),
        element("button", "Remove", { onclick: remove, ariaLabel: `Remove ${kept.name}` }),
      );
      return row;
    });
    show(component, ...(rows.length ? rows : [element("small", "Nothing yet. Your work is kept here from the first change.")]));
  };
  draw();
  window.removeEventListener("earthwork-saved", tab.drawShelf);
  window.addEventListener("earthwork-saved", (tab.drawShelf = draw));
}

// Streamlit reconnects to another copy without running the page again, and would then lose the visitor's next click.
function watchConnection() {
  const [app, name] = [document.querySelector(".stApp"), "data-test-connection-state"];
  const reconnected = () => app.getAttribute(name) === "CONNECTED" && tab.component.setTriggerValue("reconnected", true);
  if (app) new MutationObserver(reconnected).observe(app, { attributeFilter: [name] });
}

export default function (component) {
  const { data } = component;
  if (data.shelf) return shelf(component);
  Object.assign(tab, { component, showing: data.text + data.bulkId });
  projectBar(component);
  if (!tab.id) {
    document.addEventListener("input", noteTyping, true);
    watchConnection();
    watchOtherTabs();
  }
  clearInterval(tab.retry);
  if (tab.id !== data.id && data.untouched) restore(component);
  if (data.waiting) tab.retry = setInterval(() => restore(component), 3000);
  tab.id = data.id;
  let trouble = false;
  try {
    if (!data.untouched) save(data);
  } catch {
    trouble = true;
  }
  banner(component, trouble);
  if (data.bulk && tab.sending !== data.id + data.opened + data.bulkId) {
    tab.sending = data.id + data.opened + data.bulkId;
    bulkStore("readwrite", (store) => store.put(data.bulk, data.bulkId)).then(
      () => component.setTriggerValue("stored", data.bulkId),
      () => banner(component, true),
    );
  }
  if (!data.bulkId) tab.sending = null;
}
