package main

func Example() {
	main()
	// Output:
	// GET /repos/octocat/hello-world/issues/7?state=open
	//   route GET /repos/{owner}/{repo}/issues{/number}{?state}
	//   owner = "octocat"
	//   repo = "hello-world"
	//   number = "7"
	//   state = "open"
	// GET /users/Zo%C3%AB%2FK
	//   route GET /users/{name}
	//   name = "Zoë/K"
	// GET /users/kit/
	//   307 /users/kit
	// link /repos/octocat/a%2Fb/issues/8
	// link /users/100%25%20Zo%C3%AB
	// no link to "GET /users/{name}": the route "GET /users/new" would take "/users/new"
}
