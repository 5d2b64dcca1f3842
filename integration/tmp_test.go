package integration

import (
	_ "connectrpc.com/connect"
	_ "github.com/danielgtaylor/huma/v2/adapters/humago"
	_ "github.com/gorilla/handlers"
	_ "github.com/oapi-codegen/runtime"
	_ "github.com/rs/cors"
	_ "go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	_ "go.opentelemetry.io/otel/sdk/trace/tracetest"
)
