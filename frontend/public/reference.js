const holder = document.getElementById("reference");

window.SwaggerUIBundle({
  domNode: holder,
  url: holder.dataset.schema,
  deepLinking: true,
  // The default would send the document's address to a validator on the internet.
  validatorUrl: null,
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = /(?:^|; )lithospan_csrf=([^;]*)/.exec(document.cookie)?.[1] ?? "";
    return request;
  },
});
