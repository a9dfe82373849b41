export interface Manifest {
  id: string;
  version: string;
  name?: string;
  description?: string;
  rules: string[];
  permissions: string[];
}
