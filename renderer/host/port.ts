import type { ChannelOptions } from 'birpc';

export function portChannel(port: MessagePort): ChannelOptions {
  return {
    post: (data) => port.postMessage(data),
    on(listener) {
      port.onmessage = ({ data }) => listener(data);
    },
  };
}
