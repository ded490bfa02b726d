import { Link } from "wouter";

export function Brand() {
  return (
    <Link href="/" className="brand" aria-label="Lithospan: your projects">
      <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" width={24} height={24} />
      <span>Lithospan</span>
    </Link>
  );
}
