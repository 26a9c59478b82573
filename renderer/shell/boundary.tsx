import { Component, type ReactNode } from 'react';

/** Keeps a screen that cannot be drawn from taking the window, and the unsaved work, with it. */
export class Boundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    if (!this.state.failed) return this.props.children;
    return (
      <div className="message error" role="alert">
        This screen could not be drawn. Your work is untouched: undo the last change or save it, and then{' '}
        <button type="button" onClick={() => this.setState({ failed: false })}>
          Try again
        </button>
      </div>
    );
  }
}
