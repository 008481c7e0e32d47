// Carries edits to the server once each and in order. A rerun can swallow a message, so each message holds every edit
// that the server has not yet said it has seen. components.py is the other end.
const post = (window.earthworkPost ??= { boxes: new Set(), number: 0 });

class Outbox {
  pending = [];

  // With a `pause`, the edit waits that many milliseconds for others to go with it.
  push(edit, pause = 0) {
    this.pending.push({ ...edit, number: ++post.number });
    post.boxes.add(this);
    clearTimeout(this.timer);
    if (pause) this.timer = setTimeout(() => this.send(), pause);
    else this.send();
  }

  send() {
    clearTimeout(this.timer);
    post.boxes[this.pending.length ? "add" : "delete"](this);
    if (!this.pending.length) return;
    const [message, bar] = [{ opened: this.opened, edits: this.pending }, window.earthworkBar.outbox];
    if (this === bar || this.component.parentElement.isConnected) {
      this.component.setTriggerValue("edits", message);
      return this.watch();
    }
    // Its page has been left, so the bar, which is on every page, takes the edits on.
    bar.push({ ...message, action: "forward", key: this.component.data.key });
    this.pending = [];
    post.boxes.delete(this);
  }

  // Sending again would restart a long calculation, so it waits until the server is idle.
  watch() {
    this.timer = setTimeout(() => (serverIdle() ? this.send() : this.watch()), 700);
  }

  receive(component) {
    const { opened, seen } = component.data;
    this.pending = opened === this.opened ? this.pending.filter((edit) => edit.number > seen) : [];
    Object.assign(this, { component, opened });
    clearTimeout(this.timer);
    if (this.pending.length) this.watch();
    else post.boxes.delete(this);
  }
}

const serverIdle = () => Boolean(document.querySelector('[data-test-script-state="notRunning"]'));
const allDelivered = () => serverIdle() && !post.boxes.size;
