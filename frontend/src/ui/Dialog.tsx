import { X } from "lucide-react";
import { useEffect, useId, useRef, useState, type ComponentProps, type ReactNode } from "react";
import { createPortal } from "react-dom";
import { Button, IconButton } from "./Button";

interface Props {
  title: string;
  /** "full" is for tables and drawings. */
  wide?: boolean | "full";
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, wide, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("input, select")?.focus();
  }, []);
  return createPortal(
    <dialog
      ref={dialog}
      className={`floating ${wide === "full" ? wide : wide ? "wide" : ""}`}
      aria-labelledby={heading}
      onClose={(event) => event.target === dialog.current && onClose()}
    >
      <header className="row">
        <h2 id={heading} className="grow clipped">
          {title}
        </h2>
        <IconButton icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </header>
      <div className="stack">{children}</div>
    </dialog>,
    document.body,
  );
}

interface OpenerProps extends Pick<ComponentProps<typeof Button>, "icon" | "look"> {
  label: string;
  /** Of the dialog, if not the label. */
  title?: string;
  iconOnly?: boolean;
  wide?: Props["wide"];
  children: (close: () => void) => ReactNode;
}

/** A button, and the dialog that it opens. */
export function DialogButton({ label, title, icon, iconOnly, look, wide, children }: OpenerProps) {
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      {iconOnly && icon ? (
        <IconButton icon={icon} label={label} onClick={() => setOpen(true)} />
      ) : (
        <Button icon={icon} look={look} onClick={() => setOpen(true)}>
          {label}
        </Button>
      )}
      {isOpen && (
        <Dialog title={title ?? label} wide={wide} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
