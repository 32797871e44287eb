package dev.stoker.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RequestFilterTest extends GatewayFixture {

    private String head(String request, String more) {
        return request + " HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer admin\r\n" + more + "\r\n";
    }

    private static String firstLine(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }

    @Test
    void bodiesPastTheBudgetAreRefusedAndStalledOnesGiveItBack() throws IOException {
        String stalled = head("POST " + APPLICATIONS, "Content-Length: 500000\r\n") + "#".repeat(400_000);
        List<String> answers = new ArrayList<>();
        for (Socket socket : List.of(admin.raw(stalled), admin.raw(stalled), admin.raw(stalled))) {
            try (socket) {
                answers.add(firstLine(socket));
            }
        }

        assertThat(answers).containsOnly("HTTP/1.1 408 Request Timeout", "HTTP/1.1 429 Too Many Requests");
        soon().untilAsserted(() -> admin.send("POST", APPLICATIONS + "?dryRun", manifest("etl") + "#".repeat(500_000))
                .json(200));
    }

    @Test
    void theFormsThatAnyoneMaySendAreSmallAndQuick() throws IOException {
        stranger.send("POST", "/ui/sign-in", "x".repeat(100_000)).problem(413);

        try (Socket stalled = stranger.raw(
                head("POST /ui/sign-in", "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 99\r\n")
                        + "token=")) {
            assertThat(stalled.getInputStream().read())
                    .as("the connection is closed")
                    .isEqualTo(-1);
        }
    }

    @Test
    void aClientThatExpectsContinueGetsItOrTheRefusal() throws IOException {
        try (Socket small = admin.raw(head("POST " + APPLICATIONS, "Expect: 100-continue\r\nContent-Length: 9\r\n"));
                Socket huge = admin.raw(
                        head("POST " + APPLICATIONS, "Expect: 100-continue\r\nContent-Length: 9999999\r\n"))) {
            assertThat(firstLine(small)).isEqualTo("HTTP/1.1 100 Continue");
            assertThat(new String(huge.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 413")
                    .contains("512 KiB");
        }
    }

    @Test
    void moreStreamsThanThreadsWaitAtOnceAndThenNoMoreAreOpened() throws IOException {
        broker.statuses(new App(namespace, "waits").accepted());
        List<InputStream> open = new ArrayList<>();
        HttpResponse<InputStream> stream;
        do {
            stream = admin.open(path("waits/logs?follow"));
            open.add(stream.body());
        } while (stream.statusCode() == 200 && open.size() <= 80);

        assertThat(open).hasSizeGreaterThan(70);
        admin.get("/api/v1/watch").problem(429);
        admin.get(path("waits")).json(200);
        for (InputStream body : open) {
            body.close();
        }
        soon().until(() -> stranger.get("/q/metrics").body().contains("stoker_gateway_streams 0"));
    }
}
