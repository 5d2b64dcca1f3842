package auth // want package:"sets"

import "net/http"

func Guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		req.SetPathValue("user", req.PathValue("anything"))
		next.ServeHTTP(w, req)
	})
}
