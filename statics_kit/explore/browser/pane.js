// A live view's pane. It paints the frame for the inputs' settings as soon as it holds one, and
// asks for more while the hand is near. It solves nothing: every frame comes from the kernel.

const PATIENCE = 1500; // milliseconds before the kernel is said to be late
const NOTICES = {
  waiting: "Waiting for the kernel: this picture may not match the controls yet.",
  stopped:
    "The kernel has stopped or restarted, so this view can no longer move. " +
    "Run the notebook's cells again, down to this one.",
};
const SKELETON = `<div class="sk-notice" role="status"></div>
  <div class="sk sk-view">
    <div class="sk-side"><div class="sk-pictures"></div></div>
    <div class="sk-text" tabindex="0">
      <div class="sk-page"><div class="sk-answers"></div><div class="sk-working"></div></div>
    </div>
  </div>
  <div class="sk-foot"></div><div class="sk-rule" hidden></div><div class="sk-probe" hidden></div>`;

function setAttribute(node, name, value) {
  if (node.getAttribute(name) !== value) node.setAttribute(name, value);
}

// Makes a node's children like those of another, changing only what differs.
function patch(node, wanted) {
  const [present, fresh] = [[...node.childNodes], [...wanted.childNodes]];
  present.slice(fresh.length).forEach((old) => old.remove());
  fresh.forEach((child, i) => {
    const old = present[i];
    if (!old) node.append(child);
    else if (old.nodeName !== child.nodeName) old.replaceWith(child);
    else if (old.nodeType === Node.TEXT_NODE) old.data === child.data || (old.data = child.data);
    else if (!old.isEqualNode(child)) {
      for (const name of old.getAttributeNames()) child.hasAttribute(name) || old.removeAttribute(name);
      for (const { name, value } of child.attributes) setAttribute(old, name, value);
      patch(old, child);
    }
  });
}

const written = new WeakMap();

// The kernel has escaped every word of the user's own.
function write(node, markup) {
  if (written.get(node) === markup) return;
  written.set(node, markup);
  const template = document.createElement("template");
  template.innerHTML = markup;
  patch(node, template.content);
}

class View {
  inHand = [0]; // the inputs whose frames are wanted most
  visits = new Map(); // when each setting was last passed, since the kernel caught up
  clock = 0;
  paintedAt = 0;
  timers = {};
  received = Promise.resolve();

  constructor(el, setup, feed, inputs) {
    Object.assign(this, { el, setup, feed, inputs, links: setup.links, store: new Store(inputs) });
    this.linked = keyOf(setup.at, inputs); // the settings that the links were found for
    el.classList.add("sk-pane");
    el.innerHTML = SKELETON;
    const found = [...el.querySelectorAll("[class]")];
    this.nodes = Object.fromEntries(found.map((node) => [node.className.split("-")[1], node]));
    this.nodes.view.classList.toggle("sk-reveal", setup.reveal);
    this.layout = new Layout(this.nodes, setup.zoom, (form) => this.writeWorking(form));
    this.closing = new AbortController();
    const sizes = new ResizeObserver(() => this.soon("resize", 0, () => this.resized()));
    for (const node of [el, this.nodes.page, this.nodes.answers]) sizes.observe(node);
    const sight = new IntersectionObserver((seen) => seen.at(-1).isIntersecting || this.store.clear());
    sight.observe(el);
    this.onClose(() => [sizes, sight].forEach((observer) => observer.disconnect()));
    this.onClose(() => Object.values(this.timers).forEach(clearTimeout));
    this.listen(window, "resize", () => this.soon("resize", 0, () => this.resized()));
    this.followKernel();
    this.followPointer();
    for (const input of inputs) {
      this.follow(input.model, `change:${input.trait}`, () => this.moved());
      input.pace(() => Boolean(this.store.get(this.key)));
    }
  }

  onClose(action) {
    this.closing.signal.addEventListener("abort", action);
  }

  listen(node, type, action) {
    node.addEventListener(type, action, { signal: this.closing.signal, passive: type !== "touchstart" && undefined });
  }

  follow(model, event, action) {
    model.on(event, action);
    this.onClose(() => model.off(event, action));
  }

  // Does something after a delay, once, however often it is called for meanwhile.
  soon(name, delay, action) {
    this.timers[name] ??= setTimeout(() => (this.cancel(name), action()), delay);
  }

  cancel(name) {
    clearTimeout(this.timers[name]);
    delete this.timers[name];
  }

  get key() {
    return keyOf(this.inputs.map((input) => input.setting), this.inputs);
  }

  followKernel() {
    const { feed, store } = this;
    const receive = (message, take) => {
      const items = unpack(feed.get("first"), message);
      this.received = this.received.then(async () => ((await items).forEach(take), this.refresh()));
    };
    const confirm = (frame) => {
      store.confirm(frame);
      this.cancel("late");
      this.soon("ask", 150, () => this.ask());
    };
    const hold = (item) => {
      if (!item.links) return store.add(item);
      [this.links, this.linked, this.painted] = [item.links, keyOf(item.at, this.inputs), null];
    };
    this.follow(feed, "change:shown", () => receive(feed.get("shown"), confirm));
    this.follow(feed, "msg:custom", (_, buffers) => receive(buffers[0], hold));
    receive(feed.get("shown"), confirm);

    const stop = () => {
      this.stopped = true;
      this.drag = null;
      this.point(null);
      this.say("stopped");
      this.nodes.controls?.setAttribute("inert", "");
    };
    whenKernelGoes(feed, stop, this.closing.signal);
    // Any cell may change what the problem function reads, and so every frame that is held.
    const heard = ({ header, content }) => {
      if (header.msg_type !== "execute_input" || !content.code.trim()) return;
      this.received = this.received.then(() => this.forget());
    };
    connect(feed.widget_manager.kernel?.iopubMessage, heard, this.closing.signal);
    if (!feed.comm_live) this.received.then(stop);
  }

  forget() {
    this.store.clear();
    this.linked = null;
    this.soon("ask", 150, () => this.ask());
  }

  say(state) {
    if (this.el.dataset.state === state) return;
    this.el.dataset.state = state;
    this.nodes.notice.textContent = NOTICES[state] ?? "";
  }

  moved() {
    this.visits.set(this.key, ++this.clock);
    if (this.el.dataset.state === "agreed") this.say("moving");
    this.soon("ask", 150, () => this.ask());
    this.refresh();
  }

  // Several changes before the display's next frame are painted once.
  refresh() {
    if (!this.frame) return this.update();
    this.request ??= requestAnimationFrame(() => ((this.request = null), this.update()));
  }

  update() {
    const { key, store } = this;
    if (this.stopped || !store.kernels) return;
    // With no frame for these settings the kernel's last is the best, unless it is a step back.
    const passed = this.visits.get(store.kernels.key) ?? 0;
    const frame = store.get(key) ?? (passed >= this.paintedAt ? store.kernels : this.frame);
    if (frame !== this.painted) this.paint(frame);
    this.paintedAt = this.visits.get(frame.key) ?? 0;
    if (store.kernels.key === key) {
      this.visits.clear();
      this.cancel("late");
      this.say("agreed");
    } else {
      if (!this.timers.late) this.say("moving");
      this.soon("late", PATIENCE, () => this.stopped || this.say("waiting"));
    }
  }

  paint(frame) {
    const { nodes, layout } = this;
    const before = this.frame;
    this.frame = this.painted = frame;
    this.grips = frame.boxes.flatMap((boxes, i) => gripsOf(this.links, boxes, i));
    const pictures = frame.pictures.map((svg, i) => {
      const grips = this.grips.map((grip, k) => (grip.picture === i ? gripMarkup(grip, k) : ""));
      return svg.replace(/<\/g><\/svg>$/, (end) => grips.join("") + end);
    });
    write(nodes.pictures, pictures.join(""));
    write(nodes.answers, frame.answers);
    this.writeWorking(layout.plan?.form ?? 0);
    const sound = frame.boxes.length || frame.workings[0]; // a passing error keeps the layout
    if (!before || !layout.place() || (sound && this.fittedTo !== this.kind)) this.fit();
    this.soon("overflow", 120, () => this.resized()); // a table may widen and resize nothing
    this.point(this.pointer);
  }

  // What the layout depends on, besides the amount of text.
  get kind() {
    const { workings } = this.frame;
    return this.setup.reveal || (workings.length === 1 && workings[0]) ? "long" : "short";
  }

  writeWorking(form) {
    const { workings, boxes } = this.frame;
    write(this.nodes.working, workings[form] ?? workings[0]);
    const hints = [
      form && workings[form] ? "Key equations only." : "",
      this.grips.length ? "Drag a ringed part." : "",
      this.store.kernels.readings ? "Point along the span for shear, moment and deflection." : "",
      boxes.length ? "Faint lines show the start; tinted numbers have changed." : "",
    ];
    write(this.nodes.foot, hints.filter(Boolean).join(" "));
  }

  fit() {
    const whole = this.el.closest(".sk-live");
    if (whole && !this.nodes.controls) this.followApproach(whole);
    this.fittedTo = this.kind;
    this.window = [this.el.clientWidth, windowHeight(this.el)].join();
    this.layout.fit(this.frame.workings.length, this.kind === "long");
  }

  resized() {
    if (!this.frame || !this.el.clientWidth) return;
    const same = this.window === [this.el.clientWidth, windowHeight(this.el)].join();
    if (!same || !this.layout.squeeze()) this.fit();
  }

  followApproach(whole) {
    const controls = (this.nodes.controls = whole.querySelector(".sk-controls"));
    const approach = (event) => {
      const control = [...controls.children].findIndex((node) => node.contains(event.target));
      const grip = this.drag?.grip ?? this.gripAt(event);
      let inHand = control >= 0 && control < this.inputs.length ? [control] : this.inHand;
      if (grip) inHand = [...new Set((this.drag?.links ?? grip.links).map((link) => link.input))];
      if (this.near && String(inHand) === String(this.inHand)) return;
      Object.assign(this, { near: true, inHand: inHand.filter((i) => this.inputs[i]) });
      this.ask();
    };
    const leave = () => {
      if (!this.near || this.drag || whole.matches(":active")) return;
      this.near = false;
      if (this.asking && !this.stopped) this.feed.send({ frames: [] });
    };
    for (const type of ["pointermove", "pointerdown", "focusin", "keydown"])
      whole.addEventListener(type, approach, { signal: this.closing.signal, capture: true });
    this.listen(whole, "pointerleave", (event) => event.pointerType === "touch" || event.buttons || leave());
    this.listen(whole, "focusout", (event) => whole.matches(":hover") || whole.contains(event.relatedTarget) || leave());
  }

  ask() {
    const { key, store } = this;
    if (!this.near || this.stopped || !store.kernels) return;
    const frames = store.missing(this.inHand);
    const settled = store.kernels.key === key && !this.drag;
    const links = settled && this.linked !== key ? store.kernels.at : null;
    this.asking = frames.length > 0 || links;
    if (this.asking) this.feed.send({ frames, links });
  }

  gripAt(event) {
    return this.grips?.[event.target.closest?.(".sk-grip")?.dataset.grip];
  }

  // From a picture's own pixels to the window's.
  matrix(picture) {
    return this.nodes.pictures.children[picture].firstElementChild.getScreenCTM();
  }

  followPointer() {
    const { pictures } = this.nodes;
    this.listen(pictures, "touchstart", (event) => this.gripAt(event) && event.preventDefault());
    this.listen(pictures, "pointerdown", (event) => {
      const grip = this.gripAt(event);
      if (!grip || event.button || this.stopped) return this.point(event);
      event.preventDefault();
      pictures.setPointerCapture(event.pointerId);
      this.drag = new Drag(grip, this.inputs, event, this.matrix(grip.picture).a);
      this.point(null);
    });
    this.listen(pictures, "pointermove", (event) => (this.drag ? this.drag.follow(event) : this.point(event)));
    this.listen(pictures, "pointerleave", (event) => event.pointerType === "touch" || this.point(null));
    this.listen(pictures, "lostpointercapture", (event) => {
      if (event.target !== pictures) return;
      this.drag = null;
      this.ask();
    });
  }

  // Shows the values at the pointer's place along a beam, or with no event hides them.
  point(event) {
    if (!this.frame) return;
    const { pictures, rule, probe } = this.nodes;
    const { readings } = this.frame;
    this.pointer = event;
    const svg = event?.target.closest("svg");
    const picture = [...pictures.children].indexOf(svg);
    const matrix = readings?.pictures.includes(picture) && this.matrix(picture);
    const found = matrix && readingAt(readings, (event.clientX - matrix.e) / matrix.a);
    rule.hidden = probe.hidden = !found;
    if (!found) return;
    const [pane, box] = [this.el.getBoundingClientRect(), svg.getBoundingClientRect()];
    const x = matrix.e + matrix.a * found.pixel - pane.left;
    rule.style.cssText = `left:${x}px;top:${box.top - pane.top + 18}px;height:${box.height - 18}px`;
    probe.textContent = found.text;
    const left = Math.max(Math.min(x + 14, pane.width - probe.offsetWidth), 0);
    const top = Math.min(event.clientY - pane.top + 16, pane.height - probe.offsetHeight);
    probe.style.cssText = `left:${left}px;top:${top}px`;
  }
}

export default {
  async render({ model, el }) {
    const setup = model.get("setup");
    const find = (id) => model.widget_manager.get_model(id);
    const inputs = setup.inputs.map(async ([id, trait]) => new Input(await find(id), trait));
    const view = new View(el, setup, await find(setup.feed), await Promise.all(inputs));
    return () => view.closing.abort();
  },
};
