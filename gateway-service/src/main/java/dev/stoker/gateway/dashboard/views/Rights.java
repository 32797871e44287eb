package dev.stoker.gateway.dashboard.views;

/** What the reader may do to an object. It decides what the page offers; the API checks again. */
public record Rights(boolean create, boolean update, boolean delete, boolean logs) {}
