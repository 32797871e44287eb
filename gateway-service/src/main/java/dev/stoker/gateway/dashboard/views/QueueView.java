package dev.stoker.gateway.dashboard.views;

import java.util.List;

/**
 * One queue's page.
 *
 * @param members those that wait, and those that hold a place; empty where the reader may not list applications
 */
public record QueueView(ObjectPage page, QueueSheet sheet, List<QueueMembers> members) {}
