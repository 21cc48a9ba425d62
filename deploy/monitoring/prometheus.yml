# The host names are those of the Compose file.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The results. A scrape sees the latest closed window only, so scrape at least once a window.
  - job_name: quartiles-results
    scrape_interval: 5s
    static_configs:
      - targets: ["dashboard:8080"]

  # The job, through Flink's Prometheus reporter. List every TaskManager.
  - job_name: quartiles-job
    static_configs:
      - targets: ["jobmanager:9249", "taskmanager:9249"]
