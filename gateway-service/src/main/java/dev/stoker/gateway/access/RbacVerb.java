package dev.stoker.gateway.access;

import java.util.List;

/** What a caller wants to do, and the RBAC verbs of which any one allows it. */
public enum RbacVerb {
    GET("get"),
    LIST("list"),
    WATCH("watch"),
    CREATE("create"),
    /** Change the spec, or ask for one of the kind's actions, such as stop. */
    UPDATE("update", "patch"),
    DELETE("delete"),
    /** On {@code pods/log}, where those above are on the kind's own resource. */
    LOGS("get"),
    /** On {@code pods}: an unknown driver has no application whose rights could count. */
    DELETE_PODS("delete"),
    /** On {@code secrets}, where a driver has its hidden values. */
    GET_SECRETS("get");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> rbacVerbs;

    RbacVerb(String... rbacVerbs) {
        this.rbacVerbs = List.of(rbacVerbs);
    }

    List<String> rbacVerbs() {
        return rbacVerbs;
    }
}
