import { Download, LogOut } from "lucide-react";
import { useEffect, useState } from "react";
import { Link, useLocation } from "wouter";
import { allPages, answer, api, type ApiError } from "../api/client";
import type { Project } from "../api/types";
import { Button } from "../ui/Button";
import { DialogButton } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { ago, counted } from "../ui/format";
import { attempt } from "../ui/Toasts";
import { Shortcomings } from "./Banners";
import { SignIn } from "./SignIn";
import { openFor, useDevice } from "./store";
import { takeOffline } from "./transfers";

export function Projects() {
  const [{ user, sites, changes, photos }, [, navigate]] = [useDevice(), useLocation()];
  const [offered, setOffered] = useState<Project[] | ApiError>();
  const [busy, setBusy] = useState("");
  useEffect(() => {
    allPages((query) => api.GET("/api/v1/projects/", { params: { query } })).then(setOffered, setOffered);
  }, [sites]);
  const others = (Array.isArray(offered) ? offered : []).filter(
    ({ id, role }) => role !== "viewer" && !sites.some((site) => site.id === id),
  );
  const unsent = [
    ...changes.filter(({ state }) => state !== "confirmed"),
    ...photos.filter((each) => !each.isConfirmed),
  ];
  const unsentHoles = (project?: string) =>
    new Set(unsent.filter((each) => (project ?? each.project) === each.project).map(({ log }) => log)).size;

  function take(id: string) {
    setBusy(id);
    attempt(
      takeOffline(id)
        .then(() => navigate(`/${id}`))
        .finally(() => setBusy("")),
    );
  }

  return (
    <>
      <header className="top-bar">
        <h1 className="grow">Lithospan Field</h1>
        <DialogButton icon={LogOut} label={user} title="Sign out?">
          {() => (
            <Form
              submit="Sign out"
              onSubmit={() => answer(api.DELETE("/api/v1/session/")).then(() => openFor(""))}
            >
              <p>
                {unsent.length
                  ? `Unsent work on ${counted(unsentHoles(), "hole")} stays on this device, until you sign in here again.`
                  : "All your work has reached the office."}
              </p>
            </Form>
          )}
        </DialogButton>
      </header>
      <main className="sheet stack">
        <Shortcomings />
        {sites.map(({ id, pack, takenAt }) => (
          <Link key={id} className="item" href={`/${id}`}>
            <span className="grow">
              <strong>{pack.name}</strong>
              <br />
              Taken offline {ago(takenAt)}
            </span>
            {unsentHoles(id) > 0 && (
              <span className="badge device">{counted(unsentHoles(id), "hole")} unsent</span>
            )}
          </Link>
        ))}
        {others.map(({ id, name }) => (
          <section key={id} className="item" aria-label={name}>
            <strong className="grow">{name}</strong>
            <Button look="primary" icon={Download} disabled={Boolean(busy)} onClick={() => take(id)}>
              {busy === id ? "Fetching…" : "Take offline"}
            </Button>
          </section>
        ))}
        {Array.isArray(offered) && !others.length && !sites.length && (
          <p>You have no project to log holes in. Ask an owner to add you, with the field role.</p>
        )}
        {offered instanceof Error &&
          (offered.status === 401 ? (
            <DialogButton label="Sign in again">{() => <SignIn name={user} />}</DialogButton>
          ) : (
            <p>Other projects are listed when there is a connection.</p>
          ))}
      </main>
    </>
  );
}
