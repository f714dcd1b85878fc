"""Which attempts a solve makes, in what order, and which one stands.

`solve` turns a model and a `Request` into a `Result`. On the way a `Plan` supplies `Candidate`s, the forms
of the model that are worth a try, and a `Race` runs each as an `Attempt` on a backend. Where no method is
named, a `Route` says which goes first, and `Direct` may settle a client's call before any of that is loaded.
"""
