import { contextBridge, ipcRenderer } from 'electron';

// A port cannot cross the context bridge, but it can be posted to the page.
ipcRenderer.on('engine', ({ ports }) => window.postMessage('engine', window.location.origin, ports));

contextBridge.exposeInMainWorld('tranchet', {
  call: (name: string, values: unknown[]) => ipcRenderer.invoke('call', name, values),
  onEvent(listener: (event: unknown) => void) {
    ipcRenderer.on('event', (_source, event) => listener(event));
  },
});
