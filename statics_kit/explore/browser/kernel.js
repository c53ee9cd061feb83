// Calls `stop` when the kernel behind a widget's model has gone, until `closing` is aborted.
function whenKernelGoes(model, stop, closing) {
  const changed = () => model.comm_live || stop();
  model.on("comm_live_update", changed);
  model.on("comm:close", stop);
  closing.addEventListener("abort", () => model.off("comm_live_update", changed).off("comm:close", stop));
  // JupyterLab tells widgets only of a restart that the user asked for.
  const { kernel } = model.widget_manager;
  connect(kernel?.statusChanged, (now) => /restarting|dead/.test(now) && stop(), closing);
  connect(kernel?.disposed, stop, closing); // shut down
}

// Follows one of JupyterLab's signals, which other notebook programs may lack.
function connect(signal, action, closing) {
  const slot = (_, news) => action(news);
  signal?.connect(slot);
  closing.addEventListener("abort", () => signal?.disconnect(slot));
}
