import type { LucideIcon } from "lucide-react";
import type { ButtonHTMLAttributes } from "react";

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon?: LucideIcon;
  look?: "primary" | "quiet" | "danger";
}

export function Button({ icon: Icon, look, children, className = "", ...rest }: Props) {
  return (
    <button type="button" className={`button ${look ?? ""} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children && <span>{children}</span>}
    </button>
  );
}

export function IconButton({ label, className = "", ...rest }: Props & { icon: LucideIcon; label: string }) {
  return <Button look="quiet" className={`icon ${className}`} aria-label={label} title={label} {...rest} />;
}
