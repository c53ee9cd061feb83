// Says in an exercise that its kernel has gone, which Python is no longer there to do.

const STOPPED =
  "The kernel has stopped or restarted, so this exercise can no longer check or keep answers. " +
  "Run the notebook's cells again, down to this one.";
const CUT_OFF =
  "Jupyter cannot be reached, so answers are not being checked or kept. " +
  "If it has stopped, start it again and run the notebook's cells.";

export default {
  async render({ model, el }) {
    const exercise = await model.widget_manager.get_model(model.get("exercise"));
    const closing = new AbortController();
    el.classList.add("sk-warning");
    el.setAttribute("role", "status");
    const stop = () => {
      closing.abort();
      el.textContent = STOPPED;
      for (const control of el.closest(".sk-exercise")?.querySelectorAll("input, button") ?? []) {
        // Text that is read-only can still be copied.
        control[control.type === "text" ? "readOnly" : "disabled"] = true;
      }
    };
    whenKernelGoes(exercise, stop, closing.signal);
    // A server that stops, as an idle Binder does, sends no word of its kernels.
    const say = (connection) => (el.textContent = connection === "connected" ? "" : CUT_OFF);
    connect(exercise.widget_manager.kernel?.connectionStatusChanged, say, closing.signal);
    if (!exercise.comm_live) stop();
    return () => closing.abort();
  },
};
