from servestatic.middleware import ServeStaticMiddleware


class StaticFiles(ServeStaticMiddleware):  # type: ignore[misc]
    def immutable_file_test(self, path: str, url: str) -> bool:
        """Vite puts a hash of the content in these names. The parent ignores its own setting."""
        return url.startswith("/static/app/assets/")
